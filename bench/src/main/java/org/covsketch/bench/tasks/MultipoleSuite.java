package org.covsketch.bench.tasks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.covsketch.bench.harness.Command;
import org.covsketch.bench.harness.Command.Usage;
import org.covsketch.bench.harness.Comparison;
import org.covsketch.bench.harness.Measurer;
import org.covsketch.bench.harness.RealData;
import org.covsketch.bench.harness.ResultTable;
import org.covsketch.bench.harness.SuiteReport;
import org.covsketch.bench.peer.OpenBlasPeer;
import org.covsketch.bench.regression.Sides;
import org.covsketch.cli.matrix.MatrixWriter;
import org.covsketch.cli.plot.Chart;
import org.covsketch.cli.plot.Figure;
import org.covsketch.kernel.Covariance;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.operator.TiledOperator;
import org.covsketch.operator.multipole.MultipoleOperator;
import org.covsketch.support.Check;
import org.covsketch.support.Workers;

/** Exact solves and fits of up to four million rows with one to three inputs. Each command runs once. */
public final class MultipoleSuite {
    private static final Kernel KERNEL = Kernel.matern(1.5, 0.05);
    private static final String MODIS_KERNEL = "15.2676 * matern(nu=0.5, length=[0.39146, 0.23969])";
    private static final double MODIS_NOISE = 3.14e-5;
    private static final int CLUSTERS = 50;
    private static final double CLUSTER_SD = 0.002;
    private static final double MOST_MEGABYTES = 4000;
    private static final int THREADS = Workers.common().threads();

    private final Measurer session;
    private final SuiteReport report;
    private final ResultTable solves;

    private MultipoleSuite(Measurer session, SuiteReport report) {
        this.session = session;
        this.report = report;
        solves = report.table(
                "solves",
                "The whole invert command",
                "points",
                "rows",
                "product",
                "iterations",
                "relative residual",
                "seconds",
                "peak MB");
    }

    public static void run(Measurer session, SuiteReport report) throws IOException, InterruptedException {
        var suite = new MultipoleSuite(session, report);
        int million = session.size(1_000_000, 25_000);
        suite.modis();
        double solveSeconds = suite.scaling(million);
        suite.cube();
        suite.fits(million, solveSeconds);
    }

    private void modis() throws IOException, InterruptedException {
        if (!Files.exists(RealData.file(""))) {
            report.note("MODIS was skipped, since the real data are absent.");
            return;
        }
        RealData.Numbers data = RealData.MODIS.split(session).load();
        double mean = Arrays.stream(data.targets()).average().orElseThrow();
        double[] centred = Arrays.stream(data.targets()).map(y -> y - mean).toArray();
        Usage ours = invert("MODIS", new Generated(data.inputs(), centred), MODIS_KERNEL, MODIS_NOISE, "1e-8");
        int timed = session.size(14_000, 100);
        double cholesky = OpenBlasPeer.isPresent()
                ? OpenBlasPeer.choleskySeconds(timed, THREADS) * Math.pow((double) centred.length / timed, 3)
                : Double.NaN;
        String peer = "OpenBLAS dpotrf, timed at n = " + timed + " and scaled by n³";
        report.add(Comparison.ofTimes("invert MODIS to 1e-8", THREADS, ours.seconds(), peer, cholesky, 500)
                .headlineIf(true));
    }

    /** Returns the seconds that a million uniform points take. */
    private double scaling(int million) throws IOException, InterruptedException {
        double[] rows = {million / 100.0, million / 10.0, million, 4.0 * million};
        List<Usage> runs = new ArrayList<>();
        for (double n : rows) {
            runs.add(invert("square", Generated.of((int) n, 2, 1)));
        }
        Usage square = runs.get(2);
        String name = "invert " + million + " points ";
        atMost(
                name + "in a square",
                square.seconds(),
                12,
                "itself at a tenth of the rows",
                runs.get(1).seconds());
        withinMemory(name + "in a square", square);
        Usage clusters = invert("clusters", clustered(million)), line = invert("line", Generated.of(million, 1, 1));
        atMost(name + "in " + CLUSTERS + " clusters", clusters.seconds(), 2, "the square", square.seconds());
        atMost(name + "on a line", line.seconds(), 2, "the square", square.seconds());
        var chart = new Chart("An exact solve in two inputs, as a whole command", "rows", "seconds")
                .logX()
                .logY()
                .line(
                        "covsketch",
                        rows,
                        runs.stream().mapToDouble(Usage::seconds).toArray());
        report.chart("time-against-n", "Time against n", Figure.of(chart));
        report.note("Generated points have K = `" + KERNEL
                + "` and noise 0.01, and are solved to 1e-6. Each cluster is normal, with a" + " standard deviation of "
                + CLUSTER_SD + ". Commands run with the launcher's own heap settings.");
        return square.seconds();
    }

    private void cube() {
        int n = session.size(200_000, 2000), timed = n / 5;
        Generated data = Generated.of(n, 3, 1);
        Matrix points = Matrix.ofRows(data.points()), x = Dense.gaussian(n, 1, new SplittableRandom(1));
        var tiles = new TiledOperator(Covariance.of(KERNEL, Arrays.copyOf(data.points(), timed)), Workers.common());
        double tiled =
                Timed.best(2, () -> tiles.times(x.rowRange(0, timed))).seconds() * Math.pow((double) n / timed, 2);
        var built = Timed.once(() -> MultipoleOperator.of(KERNEL, points, 2e-8, Workers.common()));
        Timed<Matrix> product = Timed.once(() -> built.value().times(x));
        double error = Dense.norm(built.value().sampleErrors(product.value(), x)) / Dense.norm(product.value());
        Check.that(error <= 1e-8, "the product's relative error is %s", error);
        report.add(Comparison.ofTimes(
                        "one product to 1e-8, " + n + " points in a cube, with its tree",
                        THREADS,
                        built.seconds() + product.seconds(),
                        "the tiled product, timed at n = " + timed + " and scaled by n²",
                        tiled,
                        3)
                .withoutPeer());
        report.table(
                        "cube",
                        "One product in a cube",
                        "rows",
                        "seconds to build",
                        "seconds to multiply",
                        "relative error")
                .row(n, built.seconds(), product.seconds(), error);
    }

    private void fits(int million, double solveSeconds) throws IOException, InterruptedException {
        Path train = Generated.of(million, 2, 1).writeCsv(session.scratch("train.csv"), true);
        Path test = Generated.of(million / 10, 2, 2).writeCsv(session.scratch("test.csv"), true);
        Command command = session.covsketch("fit", train, "--test", test, "--json");
        Usage fit = session.once(command), demo = session.once(session.covsketch("demo", "--rows", million, "--json"));
        Optional<Command> theirs = Sides.release(session, command);
        double release = theirs.isPresent() ? session.once(theirs.get()).seconds() : Double.NaN;
        String name = "default fit of " + million + " rows, predicting " + million / 10,
                peer = "0.1.0's approximate fit";
        atMost(name, fit.seconds(), 1.5, peer, release);
        withinMemory(name, fit);
        atMost("invert " + million + " points in a square", solveSeconds, 1, peer, release);
        report.add(Comparison.atMost(
                "demo --rows " + million + ", meanErrorEstimate",
                THREADS,
                demo.number("meanErrorEstimate"),
                0.1,
                "the noise's sd",
                0.1,
                "height"));
        ResultTable table = report.table(
                "fits", "Default fits", "command", "rank", "iterations", "seconds", "peak MB", "RMSE", "coverage");
        addFit(table, "fit", fit);
        addFit(table, "demo", demo);
    }

    private static void addFit(ResultTable table, String name, Usage run) {
        table.row(
                name,
                run.number("rank"),
                run.number("iterations"),
                run.seconds(),
                run.peakMegabytes(),
                run.number("rmse"),
                run.number("coverage95"));
    }

    private Usage invert(String name, Generated data) throws IOException, InterruptedException {
        return invert(name, data, KERNEL.toString(), Generated.NOISE, "1e-6");
    }

    private Usage invert(String name, Generated data, String kernel, double noise, String residual)
            throws IOException, InterruptedException {
        Path points = session.scratch("x.npy"), rhs = session.scratch("b.npy"), output = session.scratch("a.npy");
        MatrixWriter.write(points, Matrix.ofRows(data.points()), false);
        MatrixWriter.write(rhs, Matrix.wrap(data.targets()), true);
        Usage run = session.once(session.covsketch(
                "invert",
                "--points",
                points,
                "--kernel",
                kernel,
                "--noise",
                noise,
                "--rhs",
                rhs,
                "--output",
                output,
                "--refine",
                residual,
                "--no-estimate-log-det",
                "--json"));
        solves.row(
                name,
                data.targets().length,
                run.output().replaceAll("(?s).*\"product\"\\s*:\\s*\"(\\w+)\".*", "$1"),
                run.number("iterations"),
                run.number("relativeResidual"),
                run.seconds(),
                run.peakMegabytes());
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

    private void withinMemory(String name, Usage run) {
        report.add(Comparison.atMost(
                name + ", peak resident", THREADS, run.peakMegabytes(), 1, "4 GB", MOST_MEGABYTES, "MB"));
    }
}
