package org.covsketch.bench.tasks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.DoubleStream;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.Residual;
import org.covsketch.Sketch;
import org.covsketch.bench.harness.Command.Usage;
import org.covsketch.bench.harness.Comparison;
import org.covsketch.bench.harness.Measurer;
import org.covsketch.bench.harness.ResultTable;
import org.covsketch.bench.harness.SuiteReport;
import org.covsketch.bench.harness.Timing;
import org.covsketch.bench.peer.OpenBlasPeer;
import org.covsketch.cli.matrix.MatrixReader;
import org.covsketch.cli.matrix.MatrixWriter;
import org.covsketch.cli.plot.Chart;
import org.covsketch.cli.plot.Figure;
import org.covsketch.cli.table.TableFormat;
import org.covsketch.inverse.Inverse;
import org.covsketch.kernel.Covariance;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.support.Check;
import org.covsketch.support.Workers;

/** Inverting the covariance of points in the unit cube. */
public final class InversionSuite {
    private static final String KERNEL = "se(length=0.3)";
    private static final Options PLAIN = Options.defaults().withResidual(Residual.NONE);

    private InversionSuite() {}

    /** The whole command against a dense Cholesky factorisation. */
    public static void solve(Measurer session, SuiteReport report) throws IOException, InterruptedException {
        int n = session.size(30_000, 500), threads = Workers.common().threads();
        Generated data = Generated.of(n, 3, 1);
        Path rhs = session.scratch("rhs.npy"), output = session.scratch("x.npy");
        MatrixWriter.write(rhs, Matrix.wrap(data.targets()), true);
        Usage ours = session.median(session.covsketch(
                        "invert",
                        "--points",
                        data.writeCsv(session.scratch("points.csv"), false),
                        "--kernel",
                        KERNEL,
                        "--noise",
                        Generated.NOISE,
                        "--rhs",
                        rhs,
                        "--refine",
                        "1e-8",
                        "--output",
                        output,
                        "--json")
                .with("JAVA_OPTS", "-Xmx1g"));
        double cholesky = Double.NaN;
        if (OpenBlasPeer.isPresent()) {
            double[] theirs = data.targets().clone();
            cholesky = OpenBlasPeer.cholesky(covariance(data), Generated.NOISE, theirs, threads);
            Matrix difference = new MatrixReader(TableFormat.DETECT, System.err::println)
                    .read(output)
                    .matrix();
            Dense.add(-1, Matrix.wrap(theirs), difference);
            Check.that(Dense.norm(difference) < 1e-6 * Dense.norm(Matrix.wrap(theirs)), "the two solutions differ");
        }
        report.add(Comparison.ofTimes(
                "invert --refine 1e-8, n = " + n + ", 1 GB heap",
                threads,
                ours.timing(),
                "OpenBLAS dpotrf",
                Timing.once(cholesky),
                15));
        report.table(
                        "command",
                        "The whole command",
                        "rank",
                        "iterations",
                        "relative residual",
                        "seconds to factor",
                        "seconds in all",
                        "peak MB")
                .row(
                        ours.number("rank"),
                        ours.number("iterations"),
                        ours.number("relativeResidual"),
                        ours.number("factor"),
                        ours.seconds(),
                        ours.peakMegabytes());
        report.note(
                "K is `" + KERNEL
                        + "` with noise 0.01. Our time includes starting the JVM, reading, writing and the error reports. OpenBLAS's is one factorisation alone, without filling the matrix.");
    }

    /** Error against time for each method, and time against n for each sketch. */
    public static void methods(Measurer session, SuiteReport report) {
        int n = session.size(10_000, 500);
        Covariance k = covariance(Generated.of(n, 3, 1));
        ResultTable table =
                report.table("methods", "Error against time, n = " + n, "method", "rank", "seconds", "‖K − UUᵀ‖_F");
        var chart = new Chart("n = " + n + ", ranks 25 to 400", "seconds to factor", "Frobenius error")
                .logX()
                .logY();
        int[] ranks = {25, 50, 100, 200, 400};
        for (Method method :
                List.of(Method.SKETCH, Method.PROJECTION, Method.KNOTS, Method.PIVOTED, Method.RPCHOLESKY)) {
            double[] seconds = new double[ranks.length], errors = new double[ranks.length];
            for (int i = ranks.length - 1; i >= 0; i--) {
                Options options = PLAIN.withMethod(method).withRank(ranks[i]);
                Timed<Inverse> inverse = Timed.best(3, () -> Inverse.of(k, Generated.NOISE, options));
                seconds[i] = inverse.seconds();
                errors[i] = inverse.value().errors().frobenius().value();
                table.row(name(method), ranks[i], seconds[i], errors[i]);
            }
            chart.line(name(method), seconds, errors);
        }
        table.row(
                "exact",
                n,
                Timed.once(() -> Inverse.of(
                                k, Generated.NOISE, Options.defaults().withMethod(Method.EXACT)))
                        .seconds(),
                0.0);
        report.chart("error-against-time", "Error against time", Figure.of(chart));
        ResultTable times =
                report.table("sketches", "The method sketch at rank 256", "sketch", "threads", "n", "seconds");
        report.chart(
                "time-against-n",
                "Time against n",
                Figure.of(sketches(session, times, 1), sketches(session, times, 2)));
        report.note(
                "K is `" + KERNEL
                        + "` on three inputs. Times are the best of two or three in a warm JVM. The error at rank 400 is estimated from sampled rows.");
    }

    private static Chart sketches(Measurer session, ResultTable table, int threads) {
        double[] sizes = DoubleStream.of(1, 2, 4)
                .map(times -> times * session.size(3000, 300))
                .toArray();
        var chart = new Chart(threads + (threads == 1 ? " thread" : " threads"), "n", "seconds")
                .logX()
                .logY();
        try (var pool = new ForkJoinPool(threads)) {
            for (Sketch sketch : Sketch.values()) {
                Options options = PLAIN.withMethod(Method.SKETCH)
                        .withSketch(sketch)
                        .withRank(256)
                        .withPool(pool);
                double[] seconds = new double[sizes.length];
                for (int i = sizes.length - 1; i >= 0; i--) {
                    Covariance k = covariance(Generated.of((int) sizes[i], 3, 1));
                    seconds[i] = Timed.best(2, () -> Inverse.of(k, Generated.NOISE, options))
                            .seconds();
                    table.row(name(sketch), threads, (int) sizes[i], seconds[i]);
                }
                chart.line(name(sketch), sizes, seconds);
            }
        }
        return chart;
    }

    static String name(Enum<?> choice) {
        return choice.name().toLowerCase(Locale.ROOT);
    }

    private static Covariance covariance(Generated data) {
        return Covariance.of(Kernel.parse(KERNEL), data.points());
    }
}
