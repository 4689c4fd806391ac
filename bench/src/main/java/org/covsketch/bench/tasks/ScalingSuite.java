package org.covsketch.bench.tasks;

import java.io.IOException;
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

/** How a streamed fit's cost grows with the rows. Each size runs in a JVM of its own. */
public final class ScalingSuite {
    private static final Kernel KERNEL = Kernel.matern(1.5, 0.3);
    private static final int RANK = 512;
    private static final int THREADS = Workers.common().threads();

    private ScalingSuite() {}

    public static void run(Measurer session, SuiteReport report) throws IOException, InterruptedException {
        int million = session.size(1_000_000, 60_000);
        double[] rows = {million / 100.0, million / 10.0, million}, seconds = new double[rows.length];
        ResultTable table = report.table("streamed", "Three inputs, rank 512, diagonal", "rows", "seconds", "peak MB");
        for (int i = 0; i < rows.length; i++) {
            Usage usage =
                    session.once(session.java(ScalingSuite.class, (int) rows[i]).with("_JAVA_OPTIONS", "-Xmx1g"));
            seconds[i] = usage.number("seconds");
            table.row((int) rows[i], seconds[i], usage.peakMegabytes());
        }
        double products = ProductSuite.openBlasSeconds(session, 2.0 * million * RANK * RANK, THREADS);
        report.add(Comparison.atMost(
                "streamed fit, " + million + " rows, 1 GB heap",
                THREADS,
                seconds[2],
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
        report.note("Streamed fits have K = `" + KERNEL + "`, and a warm JVM with a heap of 1 GB.");
    }

    /** Times one fit after a small one, and checks its prediction. The argument is the number of rows. */
    public static void main(String[] arguments) {
        int rows = Integer.parseInt(arguments[0]), inputs = 3;
        Options options =
                Options.defaults().withMethod(Method.RPCHOLESKY).withRank(RANK).withResidual(Residual.DIAGONAL);
        Generated warmUp = Generated.of(Math.min(rows, 20_000), inputs, 2);
        Timed.best(3, () -> warmUp.fit(KERNEL, options).mean());
        Generated data = Generated.of(rows, inputs, 1);
        Timed<GaussianProcess> fit = Timed.once(() -> data.fit(KERNEL, options));
        double[] means = fit.value().predict(Arrays.copyOf(data.points(), 500)).mean();
        double squaredError = IntStream.range(0, means.length)
                .mapToDouble(i -> Math.pow(means[i] - data.targets()[i], 2))
                .average()
                .orElseThrow();
        Check.that(squaredError < 0.1, "the fit is poor: its mean squared error is %s", squaredError);
        System.out.println("{\"seconds\": " + fit.seconds() + "}");
    }
}
