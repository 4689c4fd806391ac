package org.covsketch.bench.tasks;

import java.util.Arrays;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.Residual;
import org.covsketch.bench.harness.Comparison;
import org.covsketch.bench.harness.Measurer;
import org.covsketch.bench.harness.ResultTable;
import org.covsketch.bench.harness.SuiteReport;
import org.covsketch.inverse.Inverse;
import org.covsketch.kernel.Covariance;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.Products;
import org.covsketch.matrix.Tsqr;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Eigen;
import org.covsketch.support.Workers;

/** The accuracy tables of Banerjee, Dunson and Tokdar (2011), and of Banerjee, Vogelstein and Dunson (2013). */
public final class PaperTablesSuite {
    private static final Options PLAIN = Options.defaults().withResidual(Residual.NONE);
    private static final Options PROJECTION = PLAIN.withMethod(Method.PROJECTION);
    private static final int[] RANKS = {10, 25, 50, 100};
    private static final int[] TRUNCATIONS = {5, 10, 15, 20, 50, 100};

    private PaperTablesSuite() {}

    public static void run(Measurer session, SuiteReport report) {
        errorsAtARank(report, session.size(11, 1));
        ranksForAnError(report, session.size(3, 1));
        conditionNumbers(report);
    }

    private static void errorsAtARank(SuiteReport report, int seeds) {
        Covariance k = Covariance.of(Kernel.se(Math.sqrt(0.5)), line(1000, 0.1));
        double[] spectrum = spectrum(k), published = {106.1377, 82.1550, 50.5356, 6.6119};
        ResultTable table = report.table(
                "errors",
                "Banerjee, Dunson and Tokdar, Table 1: ‖K − UUᵀ‖_F",
                "method",
                "rank 10",
                "rank 25",
                "rank 50",
                "rank 100");
        double[] ours = medianErrors(k, PROJECTION, seeds);
        row(
                table,
                "optimum",
                Arrays.stream(RANKS).mapToDouble(rank -> tail(spectrum, rank)).toArray());
        row(table, "projection", ours);
        row(table, "projection, no oversampling", medianErrors(k, PROJECTION.withOversampling(0), seeds));
        row(table, "projection, two power steps", medianErrors(k, PROJECTION.withPowerSteps(2), seeds));
        row(table, "published projection", published);
        row(table, "knots", medianErrors(k, PLAIN.withMethod(Method.KNOTS), seeds));
        row(table, "published knots (PP1)", 107.6423, 91.1016, 79.1030, 39.9642);
        row(table, "pivoted", medianErrors(k, PLAIN.withMethod(Method.PIVOTED), 1));
        row(table, "published pivots (PP2)", 106.6644, 85.6616, 69.5681, 10.1639);
        row(table, "rpcholesky", medianErrors(k, PLAIN.withMethod(Method.RPCHOLESKY), seeds));
        row(table, "sketch", medianErrors(k, PLAIN.withMethod(Method.SKETCH), seeds));
        for (int i = 0; i < RANKS.length; i++) {
            report.add(Comparison.atMost(
                    "projection's error at rank " + RANKS[i],
                    Workers.common().threads(),
                    ours[i],
                    1,
                    "published",
                    published[i],
                    "‖·‖_F"));
        }
        report.note(
                "K is exp(−(x − y)²) on x = 0.1, 0.2, …, 100, and each figure is the median of " + seeds
                        + " seeds. The published errors at rank 10, and those of PP1 and PP2 at rank 50, are well above what the same methods give here.");
    }

    private static void ranksForAnError(SuiteReport report, int cases) {
        int[] sizes = {100, 1000, 10_000};
        double[] decays = {0.5, 0.08, 0.04}, tolerances = {0.1, 0.01, 0.01};
        String[] published = {"5, 7, 17, 9", "69, 78, 213, 97", "137, 174"};
        ResultTable table = report.table(
                "ranks",
                "Banerjee, Dunson and Tokdar, Table 2: the rank for a tolerance",
                "n",
                "tolerance",
                "optimum",
                "projection",
                "knots",
                "pivoted",
                "rpcholesky",
                "sketch",
                "published optimum, projection, PP1, PP2");
        for (int c = 0; c < cases; c++) {
            double decay = decays[c], tolerance = tolerances[c];
            // Later eigenvalues are below the rounding of the first.
            double[] spectrum = IntStream.rangeClosed(1, (int) Math.min(sizes[c], 40 / decay))
                    .mapToDouble(i -> Math.exp(-i * decay))
                    .toArray();
            Covariance k = withSpectrum(sizes[c], spectrum);
            int optimum = (int) IntStream.range(0, spectrum.length)
                    .filter(rank -> tail(spectrum, rank) > tolerance)
                    .count();
            int[] ranks = Stream.of(Method.PROJECTION, Method.KNOTS, Method.PIVOTED, Method.RPCHOLESKY, Method.SKETCH)
                    .mapToInt(
                            method -> Inverse.of(k, 1, PLAIN.withMethod(method).withTolerance(tolerance))
                                    .plan()
                                    .rank())
                    .toArray();
            table.row(sizes[c], tolerance, optimum, ranks[0], ranks[1], ranks[2], ranks[3], ranks[4], published[c]);
            report.add(Comparison.atMost(
                    "projection's rank for a tolerance, n = " + sizes[c],
                    Workers.common().threads(),
                    ranks[0],
                    1,
                    "the optimum + 2",
                    optimum + 2,
                    "rank"));
            if (c == 2) {
                report.note(
                        "The eigenvalues are exp(−0.5i), exp(−0.08i) and exp(−0.04i), with random eigenvectors. The published optimum of 137 cannot be right: no matrix of that rank has an error below %.5f."
                                .formatted(tail(spectrum, 137)));
            }
        }
    }

    private static void conditionNumbers(SuiteReport report) {
        String[] columns = {"kernel", "m = 5", "m = 10", "m = 15", "m = 20", "m = 50", "m = 100"};
        ResultTable table = report.table(
                "conditions", "Banerjee, Vogelstein and Dunson, Tables 1 and 2: λ₁/λₘ (published)", columns);
        double[] thetas = {0.05, 0.5, 1, 1.5, 2, 10};
        String[] smooth = {
            "1e9 1e16 1e17 1e17 1e17 1e20",
            "1e6 1e15 1e16 1e17 1e17 1e19",
            "1e4 1e13 1e16 1e16 1e17 1e19",
            "1e4 1e11 1e16 1e16 1e17 1e19",
            "1e3 1e10 1e16 1e16 1e17 1e18",
            "29.89 1e5 1e10 1e15 1e16 1e18"
        };
        String[] rough = {
            "38.18 1e2 1e2 1e2 1e3 1e3",
            "1e2 1e3 1e3 1e4 1e5 1e5",
            "1e2 1e3 1e4 1e5 1e6 1e7",
            "1e2 1e4 1e5 1e6 1e8 1e9",
            "1e3 1e5 1e6 1e7 1e9 1e11",
            "1e3 1e5 1e7 1e9 1e11 1e13"
        };
        for (int i = 0; i < thetas.length; i++) {
            conditionRow(table, "exp(−" + thetas[i] + "r²)", Kernel.se(Math.sqrt(0.5 / thetas[i])), smooth[i]);
        }
        for (int i = 0; i < rough.length; i++) {
            conditionRow(table, "Matérn " + (i + 1) / 2.0, Kernel.matern((i + 1) / 2.0, Math.sqrt(0.5)), rough[i]);
        }
        report.note("""
                The points are 0, 1/99, …, 1, and the paper gives most entries as an order of magnitude. Ratios above 1e15,
                published ones too, say nothing but the rounding of λₘ. The Matérn figures match with a length of 1/√2, and
                not with the paper's printed length of 1. Its 1e9 for ν = 3 and m = 20 is an order too high.
                """);
    }

    private static void conditionRow(ResultTable table, String name, Kernel kernel, String published) {
        double[] spectrum = spectrum(Covariance.of(kernel, line(100, 1.0 / 99)));
        String[] theirs = published.split(" ", -1);
        table.row(Stream.concat(
                        Stream.of(name), IntStream.range(0, TRUNCATIONS.length).mapToObj(i -> {
                            double ratio = spectrum[0] / Math.abs(spectrum[TRUNCATIONS[i] - 1]);
                            return (ratio > 1e15 ? "rounding" : String.format(Locale.ROOT, "%.5g", ratio)) + " ("
                                    + theirs[i] + ")";
                        }))
                .toArray());
    }

    private static double[] medianErrors(Covariance k, Options options, int seeds) {
        return Arrays.stream(RANKS)
                .mapToDouble(rank -> IntStream.rangeClosed(1, seeds)
                        .mapToDouble(
                                seed -> Inverse.of(k, 1, options.withRank(rank).withSeed(seed))
                                        .errors()
                                        .frobenius()
                                        .value())
                        .sorted()
                        .toArray()[seeds / 2])
                .toArray();
    }

    private static void row(ResultTable table, String name, double... values) {
        table.row(Stream.concat(Stream.of(name), Arrays.stream(values).boxed()).toArray());
    }

    private static Covariance withSpectrum(int n, double[] spectrum) {
        Matrix vectors = Tsqr.of(Dense.gaussian(n, spectrum.length, new SplittableRandom(1)))
                .q();
        return Covariance.of(Products.parallel()
                .gram(Dense.scaleRows(Arrays.stream(spectrum).map(Math::sqrt).toArray(), vectors.transpose())));
    }

    private static double[] spectrum(Covariance k) {
        Matrix dense = Matrix.zeros(k.size(), k.size());
        k.fill(0, 0, dense);
        return Eigen.of(dense).values().column(0);
    }

    /** The least Frobenius error at a rank. */
    private static double tail(double[] spectrum, int rank) {
        return Math.sqrt(
                Arrays.stream(spectrum).skip(rank).map(value -> value * value).sum());
    }

    private static double[][] line(int count, double step) {
        return IntStream.range(0, count).mapToObj(i -> new double[] {i * step}).toArray(double[][]::new);
    }
}
