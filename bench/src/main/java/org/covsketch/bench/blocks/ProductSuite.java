package org.covsketch.bench.blocks;

import java.io.IOException;
import java.util.Arrays;
import org.covsketch.bench.harness.Comparison;
import org.covsketch.bench.harness.Measurer;
import org.covsketch.bench.harness.SuiteReport;
import org.covsketch.bench.harness.Trial;
import org.covsketch.bench.harness.Trial.Pace;
import org.covsketch.bench.peer.OpenBlasPeer;
import org.covsketch.cli.plot.Chart;
import org.covsketch.cli.plot.Figure;

/** The blocked products. */
public final class ProductSuite {
    private static final double[] THREADS = {1, 2};

    private ProductSuite() {}

    public static void run(Measurer session, SuiteReport report) throws IOException {
        int n = side(session), rows = session.size(20_000, 500), columns = session.size(512, 160);
        Chart square = compare(session, report, "product " + n + "³", "" + n, 2.0 * n * n * n);
        Chart gram = compare(
                session,
                report,
                "Gram " + rows + " × " + columns,
                rows + "x" + columns,
                (double) rows * columns * columns);
        if (System.getProperty("os.arch").matches("amd64|x86_64")) {
            Trial avx2 = square(session).withFlag("-XX:UseAVX=2");
            double ours = session.seconds(avx2), haswell = openBlas(session, avx2.with("side", "haswell"));
            report.add(Comparison.ofTimes(
                    "product " + n + "³, -XX:UseAVX=2", 1, ours, "OpenBLAS, Haswell core", haswell, 0.8));
        }
        report.note("""
                Ours works on heap arrays, and OpenBLAS on aligned native memory. netlib runs in strips of columns, which
                avoids an overflow in its choice of path and lets two threads share the work. On two threads EJML is given
                the better of its serial and concurrent times.
                """);
        report.chart("products", "Speed of the products", Figure.of(square, gram));
    }

    private static Chart compare(Measurer session, SuiteReport report, String name, String shape, double flops)
            throws IOException {
        double[] ours = new double[2], openBlas = new double[2], ejml = new double[2], netlib = new double[2];
        for (int i = 0; i < 2; i++) {
            int threads = i + 1;
            Trial trial = ours(shape).with("threads", threads), slow = trial.at(Pace.SLOW);
            ours[i] = session.seconds(trial);
            openBlas[i] = openBlas(session, trial.with("side", "openblas"));
            ejml[i] = Math.min(session.seconds(slow.with("side", "ejml")), i == 0 ? Double.MAX_VALUE : ejml[0]);
            netlib[i] = session.seconds(slow.with("side", "netlib"));
            report.add(Comparison.ofTimes(name, threads, ours[i], "OpenBLAS", openBlas[i], 0.9));
            report.add(Comparison.ofTimes(name, threads, ours[i], "EJML", ejml[i], 10));
            report.add(Comparison.ofTimes(name, threads, ours[i], "netlib VectorBLAS", netlib[i], 10));
        }
        return new Chart(name, "threads", "GFLOP/s")
                .line("covsketch", THREADS, rates(flops, ours))
                .line("OpenBLAS", THREADS, rates(flops, openBlas))
                .line("EJML", THREADS, rates(flops, ejml))
                .line("netlib", THREADS, rates(flops, netlib));
    }

    /** Holds a trial on two threads to 1.7 times its speed on one, or to OpenBLAS's own gain if that is lower. */
    static void compareThreads(Measurer session, SuiteReport report, String name, Trial trial) throws IOException {
        double one = session.seconds(trial.with("threads", 1)), two = session.seconds(trial.with("threads", 2));
        Trial product = square(session).with("side", "openblas");
        double gain = openBlas(session, product) / openBlas(session, product.with("threads", 2));
        report.add(Comparison.ofTimes(name, 2, two, "itself on one thread", one, gain < 1.7 ? gain : 1.7));
    }

    /** Returns how long OpenBLAS takes for so many flops, at the rate of its square product. */
    public static double openBlasSeconds(Measurer session, double flops, int threads) throws IOException {
        return openBlas(session, square(session).with("side", "openblas").with("threads", threads))
                * flops
                / (2 * Math.pow(side(session), 3));
    }

    static double openBlas(Measurer session, Trial trial) throws IOException {
        return OpenBlasPeer.isPresent() ? session.seconds(trial) : Double.NaN;
    }

    static Trial square(Measurer session) {
        return ours("" + side(session));
    }

    static int side(Measurer session) {
        return session.size(1536, 160);
    }

    private static Trial ours(String shape) {
        return Trial.of(ProductBenchmark.class)
                .with("shape", shape)
                .with("threads", 1)
                .with("side", "ours");
    }

    private static double[] rates(double flops, double[] seconds) {
        return Arrays.stream(seconds).map(time -> flops / time / 1e9).toArray();
    }
}
