package org.covsketch.bench.tasks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.Residual;
import org.covsketch.bench.blocks.ProductSuite;
import org.covsketch.bench.harness.Command.Usage;
import org.covsketch.bench.harness.Comparison;
import org.covsketch.bench.harness.Measurer;
import org.covsketch.bench.harness.ResultTable;
import org.covsketch.bench.harness.SuiteReport;
import org.covsketch.cli.plot.Chart;
import org.covsketch.cli.plot.Figure;
import org.covsketch.gp.GaussianProcess;
import org.covsketch.kernel.Kernel;
import org.covsketch.support.Check;
import org.covsketch.support.Workers;

/** How a fit's cost grows with the rows. Each size runs in a JVM of its own. */
public final class ScalingSuite {
    private static final Kernel KERNEL = Kernel.matern(1.5, 0.3);
    private static final int RANK = 512;
    private static final int THREADS = Workers.common().threads();

    private ScalingSuite() {}

    /** The sparse residuals' speed. */
    public static void sparse(Measurer session, SuiteReport report) throws IOException, InterruptedException {
        int n = session.size(12_000, 600);
        Generated data = Generated.of(n, 2, 1);
        double sdd = Timed.best(
                        3,
                        () -> data.fit(
                                KERNEL,
                                Options.defaults()
                                        .withMethod(Method.RPCHOLESKY)
                                        .withRank(100)
                                        .withResidual(Residual.SDD)))
                .seconds();
        double exact = Timed.best(2, () -> data.fit(KERNEL, Options.defaults().withMethod(Method.EXACT)))
                .seconds();
        report.add(Comparison.ofTimes("sdd fit, n = " + n + ", rank 100", THREADS, sdd, "our exact fit", exact, 2.3)
                .withoutPeer());

        int rows = session.size(20_000, 600);
        Usage small = fit(session, rows, 2, Residual.NEIGHBORS, "4g"),
                large = fit(session, 10 * rows, 2, Residual.NEIGHBORS, "4g");
        String name = "neighbors fit, " + 10 * rows + " rows", peer = "12 × itself at " + rows + " rows";
        report.add(
                Comparison.atMost(name, THREADS, large.number("seconds"), 1, peer, 12 * small.number("seconds"), "s"));
        report.add(Comparison.atMost(
                name + ", heap held", THREADS, large.number("held"), 1, peer, 12 * small.number("held"), "MB"));
        report.add(Comparison.atMost(
                name + ", peak resident", THREADS, large.peakMegabytes(), 1, peer, 12 * small.peakMegabytes(), "MB"));
        report.note(
                "K is `" + KERNEL
                        + "` on two inputs, with noise 0.01; `neighbors` has rank 512 and 30 neighbours. Times are of a warm JVM.");
    }

    /** Millions of rows, streamed. */
    public static void millions(Measurer session, SuiteReport report) throws IOException, InterruptedException {
        int million = session.size(1_000_000, 6000);
        double[] rows = {million / 10.0, million, 10.0 * million}, seconds = new double[rows.length];
        ResultTable table =
                report.table("streamed", "Three inputs, rank 512, diagonal", "rows", "heap", "seconds", "peak MB");
        for (int i = 0; i < rows.length; i++) {
            String heap = i < 2 ? "1g" : "3g";
            Usage usage = fit(session, (int) rows[i], 3, Residual.DIAGONAL, heap);
            seconds[i] = usage.number("seconds");
            table.row((int) rows[i], heap, seconds[i], usage.peakMegabytes());
        }
        double products = ProductSuite.openBlasSeconds(session, 2.0 * million * RANK * RANK, THREADS);
        report.add(Comparison.atMost(
                "streamed fit, " + million + " rows, 1 GB heap",
                THREADS,
                seconds[1],
                1 / 0.75,
                "OpenBLAS dgemm for 2n·rank² flops",
                products,
                "s"));
        for (int i = 1; i < rows.length; i++) {
            report.add(Comparison.atMost(
                    "streamed fit, " + (int) rows[i] + " rows",
                    THREADS,
                    seconds[i],
                    1,
                    "12 × itself at a tenth of the rows",
                    12 * seconds[i - 1],
                    "s"));
        }
        report.chart(
                "scaling",
                "Time against rows",
                Figure.of(new Chart("A streamed fit at rank 512", "rows", "seconds")
                        .logX()
                        .logY()
                        .line("covsketch", rows, seconds)));
        report.note("K is `" + KERNEL
                + "`, and the JVM is warm. Ten million rows get a larger heap because the inputs themselves need it.");

        Path train = Generated.of(million, 2, 1).writeCsv(session.scratch("train.csv"), true);
        Path test = Generated.of(million / 100, 2, 2).writeCsv(session.scratch("test.csv"), true);
        Usage usage = session.once(session.covsketch("fit", train, "--test", test, "--json"));
        report.table(
                        "default",
                        "The default fit of spatial rows, as a whole command",
                        "rows",
                        "residual",
                        "rank",
                        "seconds",
                        "peak MB",
                        "RMSE",
                        "coverage")
                .row(
                        million,
                        usage.output().replaceAll("(?s).*\"residual\"\\s*:\\s*\"(\\w+)\".*", "$1"),
                        usage.number("rank"),
                        usage.seconds(),
                        usage.peakMegabytes(),
                        usage.number("rmse"),
                        usage.number("coverage95"));
        report.note("The noise in these rows has a standard deviation of 0.1, so no RMSE can be much lower.");
    }

    /** Times one fit after a small one, and checks its prediction. The arguments are rows, inputs and residual. */
    public static void main(String[] arguments) {
        int rows = Integer.parseInt(arguments[0]), inputs = Integer.parseInt(arguments[1]);
        Options options = Options.defaults()
                .withMethod(Method.RPCHOLESKY)
                .withRank(RANK)
                .withResidual(Residual.valueOf(arguments[2]));
        Generated warmUp = Generated.of(Math.min(rows, 20_000), inputs, 2);
        Timed.best(3, () -> warmUp.fit(KERNEL, options).mean());
        Generated data = Generated.of(rows, inputs, 1);
        Timed<GaussianProcess> fit = Timed.once(() -> data.fit(KERNEL, options));
        System.gc();
        double held = (Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory()) / 1e6;
        double[] means = fit.value().predict(Arrays.copyOf(data.points(), 500)).mean();
        double squaredError = IntStream.range(0, means.length)
                .mapToDouble(i -> Math.pow(means[i] - data.targets()[i], 2))
                .average()
                .orElseThrow();
        Check.that(squaredError < 0.1, "the fit is poor: its mean squared error is %s", squaredError);
        System.out.println("{\"seconds\": " + fit.seconds() + ", \"held\": " + held + "}");
    }

    private static Usage fit(Measurer session, int rows, int inputs, Residual residual, String heap)
            throws IOException, InterruptedException {
        return session.once(
                session.java(ScalingSuite.class, rows, inputs, residual).with("_JAVA_OPTIONS", "-Xmx" + heap));
    }
}
