package org.covsketch.bench.tasks;

import java.io.IOException;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.covsketch.bench.harness.Command.Usage;
import org.covsketch.bench.harness.Comparison;
import org.covsketch.bench.harness.Measurer;
import org.covsketch.bench.harness.RealData;
import org.covsketch.bench.harness.ResultTable;
import org.covsketch.bench.harness.SuiteReport;
import org.covsketch.bench.peer.Sides;
import org.covsketch.kernel.Kernel;
import org.covsketch.support.Workers;

/** Exact solves and fits of a million rows with one or two inputs. Each command runs once. */
public final class MultipoleSuite {
    private static final Kernel KERNEL = Kernel.matern(1.5, 0.05);
    private static final int CLUSTERS = 50;
    private static final double CLUSTER_SD = 0.002;
    private static final double RESIDUAL = 1e-6;
    private static final int THREADS = Workers.common().threads();

    private final Measurer session;
    private final SuiteReport report;
    private final ResultTable solves;

    private MultipoleSuite(Measurer session, SuiteReport report) {
        this.session = session;
        this.report = report;
        solves = Invert.table(report, "solves");
    }

    public static void run(Measurer session, SuiteReport report) throws IOException, InterruptedException {
        var suite = new MultipoleSuite(session, report);
        int million = session.size(1_000_000, 25_000);
        suite.solves(million);
        suite.fit(million);
    }

    private void solves(int million) throws IOException, InterruptedException {
        Usage tenth = invert("square", Generated.of(million / 10, 2, 1));
        var square = new Invert(session, Generated.of(million, 2, 1), KERNEL.toString(), Generated.NOISE);
        Sides.Pair runs = Sides.besideRelease(session, 1, square.command(RESIDUAL));
        square.addRow(solves, "square", runs.ours());
        String name = "invert " + million + " points ";
        double seconds = runs.ours().seconds();
        report.add(runs.comparison(name + "in a square", 1));
        atMost(name + "in a square", seconds, 12, "itself at a tenth of the rows", tenth.seconds());
        atMost(
                name + "in " + CLUSTERS + " clusters",
                invert("clusters", clustered(million)).seconds(),
                2,
                "the square",
                seconds);
        atMost(name + "on a line", invert("line", Generated.of(million, 1, 1)).seconds(), 2, "the square", seconds);
        report.note("Generated points have K = `" + KERNEL
                + "` and noise 0.01, and are solved to 1e-6. Each cluster is normal, with a standard deviation of "
                + CLUSTER_SD + ". Commands run with the launcher's own heap settings.");
    }

    private void fit(int million) throws IOException, InterruptedException {
        var split = new RealData.Split(
                Generated.of(million, 2, 1).writeCsv(session.scratch("train.csv")),
                Generated.of(million / 10, 2, 2).writeCsv(session.scratch("test.csv")));
        Usage run = session.once(Sides.defaultFit(session, split));
        report.table(
                        "fit",
                        "The default fit, predicting a tenth as many rows. The noise's sd is 0.1",
                        "rows",
                        "iterations",
                        "seconds",
                        "peak MB",
                        "RMSE",
                        "coverage")
                .row(
                        million,
                        run.number("iterations"),
                        run.seconds(),
                        run.peakMegabytes(),
                        run.number("rmse"),
                        run.number("coverage95"));
    }

    private Usage invert(String name, Generated data) throws IOException, InterruptedException {
        var invert = new Invert(session, data, KERNEL.toString(), Generated.NOISE);
        Usage run = session.once(invert.command(RESIDUAL));
        invert.addRow(solves, name, run);
        return run;
    }

    private static Generated clustered(int rows) {
        Generated centres = Generated.of(CLUSTERS, 2, 3);
        var random = new SplittableRandom(1);
        double[][] points = new double[rows][];
        Arrays.setAll(
                points,
                i -> Arrays.stream(centres.points()[i % CLUSTERS])
                        .map(centre -> random.nextGaussian(centre, CLUSTER_SD))
                        .toArray());
        return Generated.at(points, random);
    }

    private void atMost(String name, double seconds, double factor, String peer, double peerSeconds) {
        report.add(Comparison.atMost(name, THREADS, seconds, factor, peer, peerSeconds, "s"));
    }
}
