package org.covsketch.bench.blocks;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.covsketch.bench.harness.Comparison;
import org.covsketch.bench.harness.Measurer;
import org.covsketch.bench.harness.SuiteReport;
import org.covsketch.bench.harness.Timing;
import org.covsketch.bench.harness.Trial;
import org.covsketch.bench.harness.Trial.Pace;
import org.covsketch.bench.peer.OpenBlasPeer;

/** The blocked products. */
public final class ProductSuite {
    /** The shapes that take most of a fit's time, at ranks 512 and 1024 with panels of 1020 rows. */
    private static final List<Map.Entry<String, String>> IN_A_FIT = List.of(
            Map.entry("a panel's Gram matrix, 512 × 1020", "GN:512x512x1020"),
            Map.entry("a large triangular solve's update, 448 × 576 × 384", "NN:448x384x576"),
            Map.entry("new columns of a factor, 64 × 448 × 1020", "TN:64x1020x448"));

    private ProductSuite() {}

    public static void headline(Measurer session, SuiteReport report) throws IOException {
        squareAndGram(session, report, 2);
    }

    private static void squareAndGram(Measurer session, SuiteReport report, int threads) throws IOException {
        int rows = session.size(20_000, 500), columns = session.size(512, 160);
        report.add(againstOpenBlas(session, "product " + side(session) + "³", squareShape(session), threads));
        report.add(againstOpenBlas(
                session, "Gram " + rows + " × " + columns, "GT:" + columns + "x" + columns + "x" + rows, threads));
    }

    public static void rest(Measurer session, SuiteReport report) throws IOException {
        squareAndGram(session, report, 1);
        for (var shape : IN_A_FIT) {
            report.add(againstOpenBlas(session, shape.getKey(), shape.getValue(), 1));
        }
        Trial solve = Trial.of(SolveBenchmark.class);
        report.add(Comparison.ofTimes(
                        "a panel's triangular solve, 512 × 1020",
                        1,
                        session.timing(solve.with("side", "ours")),
                        "OpenBLAS",
                        openBlas(session, solve.with("side", "openblas")),
                        1)
                .atPeak(PeakBenchmark.seconds(session, SolveBenchmark.FLOPS, 1)));
        report.note("""
                Ours works on heap arrays, and OpenBLAS on aligned native memory. A fit makes its products on one thread each,
                several at a time, so those shapes are timed on one. One core's peak is %.1f GFLOP/s.""".formatted(1 / PeakBenchmark.seconds(session, 1e9, 1)));
    }

    /** Compares with the other libraries in Java. */
    public static void inJava(Measurer session, SuiteReport report) throws IOException {
        Trial ours = square(session), slow = ours.at(Pace.SLOW);
        String name = "product " + side(session) + "³";
        report.add(Comparison.ofTimes(
                name, 1, session.timing(ours), "EJML", session.timing(slow.with("side", "ejml")), Double.NaN));
        report.add(Comparison.ofTimes(
                name,
                1,
                session.timing(ours),
                "netlib's Java fallback, VectorBLAS",
                session.timing(slow.with("side", "netlib")),
                Double.NaN));
        report.note("""
                netlib's row shows what a program gets where netlib finds no native BLAS. With one, netlib is as fast as that
                BLAS, and the rows above apply. It runs in strips of columns, which avoids an overflow in its choice of path.""");
    }

    private static Comparison againstOpenBlas(Measurer session, String name, String shape, int threads)
            throws IOException {
        Trial trial = ours(shape).with("threads", threads);
        return Comparison.ofTimes(
                        name,
                        threads,
                        session.timing(trial),
                        "OpenBLAS",
                        openBlas(session, trial.with("side", "openblas")),
                        1)
                .atPeak(PeakBenchmark.seconds(session, ProductShape.parse(shape).flops(), threads));
    }

    /** Holds a trial on two threads to so many times its speed on one. */
    static void compareThreads(Measurer session, SuiteReport report, String name, Trial trial, double gain)
            throws IOException {
        Timing one = session.timing(trial.with("threads", 1)), two = session.timing(trial.with("threads", 2));
        report.add(Comparison.ofTimes(name, 2, two, "itself on one thread", one, gain)
                .withoutPeer());
    }

    /** Returns how long OpenBLAS takes for so many flops, at the rate of its square product. */
    public static double openBlasSeconds(Measurer session, double flops, int threads) throws IOException {
        return openBlas(session, square(session).with("side", "openblas").with("threads", threads))
                        .seconds()
                * flops
                / (2 * Math.pow(side(session), 3));
    }

    static Timing openBlas(Measurer session, Trial trial) throws IOException {
        return OpenBlasPeer.isPresent() ? session.timing(trial) : Timing.MISSING;
    }

    static Trial square(Measurer session) {
        return ours(squareShape(session));
    }

    static int side(Measurer session) {
        return session.size(1536, 160);
    }

    private static String squareShape(Measurer session) {
        return "NN:%1$sx%1$sx%1$s".formatted(side(session));
    }

    private static Trial ours(String shape) {
        return Trial.of(ProductBenchmark.class)
                .with("shape", shape)
                .with("threads", 1)
                .with("side", "ours");
    }
}
