package org.covsketch.bench.tasks;

import java.util.List;
import java.util.Locale;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.DoubleStream;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.Residual;
import org.covsketch.Sketch;
import org.covsketch.bench.harness.Measurer;
import org.covsketch.bench.harness.ResultTable;
import org.covsketch.bench.harness.SuiteReport;
import org.covsketch.cli.plot.Chart;
import org.covsketch.cli.plot.Figure;
import org.covsketch.inverse.Inverse;
import org.covsketch.kernel.Covariance;
import org.covsketch.kernel.Kernel;

/** Every method and sketch, on the covariance of points in the unit cube. */
public final class MethodsSuite {
    private static final String KERNEL = "se(length=0.3)";
    private static final Options PLAIN = Options.defaults().withResidual(Residual.NONE);

    private MethodsSuite() {}

    /** Error against time for each method, and time against n for each sketch. */
    public static void run(Measurer session, SuiteReport report) {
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
