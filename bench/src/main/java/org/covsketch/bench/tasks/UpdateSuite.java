package org.covsketch.bench.tasks;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ForkJoinPool;
import org.covsketch.Options;
import org.covsketch.bench.harness.Comparison;
import org.covsketch.bench.harness.Measurer;
import org.covsketch.bench.harness.RealData;
import org.covsketch.bench.harness.RealData.Numbers;
import org.covsketch.bench.harness.ResultTable;
import org.covsketch.bench.harness.SuiteReport;
import org.covsketch.bench.harness.Trial;
import org.covsketch.gp.GaussianProcess;
import org.covsketch.gp.Model;
import org.covsketch.gp.Prior;
import org.covsketch.support.Pick;
import org.covsketch.support.Seeds;

/** Adding rows against fitting again, and the latency of one new row and of one gradient. */
public final class UpdateSuite {
    private static final int THREADS = 2;
    private static final int ADDED = 100;

    private UpdateSuite() {}

    public static void run(Measurer session, SuiteReport report) throws IOException {
        compareWithRefit(session, report);
        ResultTable table = report.table(
                "calls", "One row of three inputs, at rank 512", "model", "rows", "update, µs", "gradients, µs");
        for (String kind : List.of("exact", "columns", "neighbors")) {
            int rows = session.size(kind.equals("exact") ? 2000 : 20_000, 200);
            Trial trial = Trial.of(ReuseBenchmark.class).with("kind", kind).with("rows", rows);
            table.row(
                    kind,
                    rows,
                    1e6 * session.seconds(trial.with("call", "update")),
                    1e6 * session.seconds(trial.with("call", "gradient")));
        }
    }

    private static void compareWithRefit(Measurer session, SuiteReport report) throws IOException {
        Numbers modis = RealData.MODIS.split(session).load();
        int all = Math.min(modis.targets().length, 100_000 + ADDED), old = all - ADDED;
        int[] order = Seeds.sample(Seeds.stream(1, "rows"), modis.targets().length, all);
        double[][] x = Arrays.stream(order).mapToObj(row -> modis.inputs()[row]).toArray(double[][]::new);
        double[] y = Pick.at(modis.targets(), order);
        Options options = Options.defaults().withPool(new ForkJoinPool(THREADS));
        Model model = GaussianProcess.fit(Arrays.copyOf(x, old), Arrays.copyOf(y, old), Prior.defaults(), options);
        Prior same = Prior.defaults()
                .withKernel(model.kernel())
                .withNoise(model.noise())
                .withMean(model.mean())
                .fixed();
        Timed<Model> refit = Timed.once(() -> GaussianProcess.fit(x, y, same, options));
        Timed<Model> update =
                Timed.once(() -> model.update(Arrays.copyOfRange(x, old, all), Arrays.copyOfRange(y, old, all)));
        String name = "adding " + ADDED + " rows to " + old + " of MODIS";
        report.add(Comparison.atMost(
                name, THREADS, update.seconds(), 1.0 / 20, "our refit with the same kernel", refit.seconds(), "s"));
        report.add(Comparison.atMost(
                name + ", RMSE",
                THREADS,
                modis.rmse(update.value().predictMean(modis.testInputs())),
                1.02,
                "our refit with the same kernel",
                modis.rmse(refit.value().predictMean(modis.testInputs())),
                "RMSE"));
        report.note(
                "Both sides run once in memory, after the default fit of the earlier rows. The refit is refined again, and the update is not.");
    }
}
