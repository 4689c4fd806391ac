package org.covsketch.lowrank;

import java.util.Optional;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.kernel.Covariance;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.support.Check;
import org.covsketch.support.Memory;
import org.covsketch.support.Workers;
import org.jspecify.annotations.Nullable;

/**
 * A factor found by any method, to a rank or to a tolerance.
 *
 * @param shortfall by how much the tolerance was missed, if it was
 * @param missed about the largest eigenvalue of K − UUᵀ, where a preconditioner is to allow for that; otherwise 0
 */
public record LowRank(Factor factor, @Nullable String shortfall, double missed) {
    /** The rank when the options give neither a rank, a tolerance nor knots. */
    public static final int DEFAULT_RANK = 512;

    private static final int FIRST_RANK = 32;

    /** The rank × rank arrays that finding and using a factor needs at once. */
    private static final int SQUARE_ARRAYS = 6;

    public LowRank(Factor factor, @Nullable String shortfall) {
        this(factor, shortfall, 0);
    }

    /** Runs the options' method. {@code AUTO} stands for {@code RPCHOLESKY}. */
    public static LowRank find(Covariance k, Options options, Workers workers) {
        Check.that(
                options.method() != Method.EXACT && options.method() != Method.EIGENGP,
                "method %s has no low-rank factor",
                options.method());
        if (options.tolerance().isPresent()) {
            return toTolerance(k, options, workers);
        }
        int rank = rank(options, k.size());
        Memory.require(
                doubles(options.method(), k.size(), rank),
                "rank " + rank + " on " + k.size() + " rows",
                "lower the rank or use the method rpcholesky");
        var projection = new RandomProjection(k, options, workers);
        Factor factor = rank == 0
                ? Factor.empty(k.size())
                : switch (options.method()) {
                    case SKETCH -> projection.singlePass(rank);
                    case PROJECTION -> projection.toRank(rank);
                    default ->
                        options.isStreaming()
                                ? StreamedFactor.of(k, options, rank, workers)
                                : new PartialCholesky(k, options, rank, workers)
                                        .growTo(rank)
                                        .factor();
                };
        return new LowRank(factor, null);
    }

    /** Returns the rank that the options ask for. */
    public static int rank(Options options, int n) {
        return Math.min(
                n,
                options.rank().orElse(options.knots().map(knots -> knots.length).orElse(DEFAULT_RANK)));
    }

    /** Returns whether a tolerance on this many rows is checked on a sample of them. */
    public static boolean samplesTolerance(int n) {
        return n > Tolerance.MOST_ROWS_MEASURED;
    }

    private static LowRank toTolerance(Covariance k, Options options, Workers workers) {
        int most = Math.min(k.size(), options.rank().orElse(k.size()));
        while (most > 0
                && doubles(options.method(), k.size(), most)
                                + 3.0 * Math.min(k.size(), Tolerance.MOST_ROWS_MEASURED) * most
                        > Memory.budget()) {
            most = (int) (most * 0.9);
        }
        var tolerance = new Tolerance(k, options, workers);
        Growth growth = growth(k, options, tolerance.limit(), most, workers);
        for (int rank = Math.min(FIRST_RANK, most); ; ) {
            Factor factor = rank == 0 ? Factor.empty(k.size()) : growth.toAtLeast(rank);
            Optional<Factor> enough = tolerance.shortestPrefix(factor);
            if (enough.isPresent()) {
                return new LowRank(enough.get(), null);
            }
            if (factor.rank() < rank || factor.rank() >= most) {
                return new LowRank(factor, tolerance.shortfall(factor));
            }
            rank = (int) Math.min(most, factor.rank() * (options.method() == Method.SKETCH ? 2 : 1.5));
        }
    }

    private static Growth growth(Covariance k, Options options, double limit, int most, Workers workers) {
        var projection = new RandomProjection(k, options, workers);
        return switch (options.method()) {
            case SKETCH -> rank -> Nystrom.inEigenbasis(projection.singlePass(rank), workers);
            case PROJECTION ->
                new Growth() {
                    private Matrix basis = Matrix.zeros(k.size(), 0);

                    @Override
                    public Factor toAtLeast(int rank) {
                        double goal =
                                Math.max(limit, 1e-14 * Dense.norm(Matrix.wrap(k.diagonal())) * Math.sqrt(k.size()));
                        while (basis.columns() < rank) {
                            basis = projection.extend(basis, goal, most);
                        }
                        return projection.through(basis);
                    }
                };
            default -> {
                var cholesky = new PartialCholesky(k, options, most, workers);
                yield rank -> cholesky.growTo(rank).factor();
            }
        };
    }

    /** The heap that a method needs. A column method's factor is left out, because it can go to a file. */
    private static double doubles(Method method, int n, int rank) {
        int tallArrays = switch (method) {
            case SKETCH -> RandomProjection.ARRAYS_OF_SKETCH;
            case PROJECTION -> RandomProjection.ARRAYS_OF_PROJECTION;
            default -> 0;
        };
        return ((double) tallArrays * n + (double) SQUARE_ARRAYS * rank) * rank;
    }

    @FunctionalInterface
    private interface Growth {
        /** Returns a factor of at least this rank, unless the numerical rank is lower. */
        Factor toAtLeast(int rank);
    }
}
