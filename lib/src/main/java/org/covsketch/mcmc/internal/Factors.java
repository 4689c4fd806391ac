package org.covsketch.mcmc.internal;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.Residual;
import org.covsketch.kernel.Covariance;
import org.covsketch.lowrank.Factor;
import org.covsketch.lowrank.LowRank;
import org.covsketch.lowrank.PartialCholesky;
import org.covsketch.lowrank.Probe;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.BigMatrix;
import org.covsketch.support.Memory;
import org.covsketch.support.Seeds;
import org.covsketch.support.Workers;

/** Finds low-rank factors for samplers, which need many of them. */
final class Factors {
    /** Up to this many rows, being exact costs no more than the default rank. */
    private static final int EXACT_ROWS = LowRank.DEFAULT_RANK;

    private static final int SMALLEST_STEP = 32;

    private Factors() {}

    /** Replaces {@code AUTO} by a definite method and residual. */
    static Options settle(Options options, int n) {
        boolean allOpen = isRankOpen(options) && options.residual() == Residual.AUTO;
        Method method = options.method() != Method.AUTO
                ? options.method()
                : allOpen && n <= EXACT_ROWS ? Method.EXACT : Method.RPCHOLESKY;
        Residual residual = options.residual() != Residual.AUTO
                ? options.residual()
                : method == Method.EXACT ? Residual.NONE : Residual.DIAGONAL;
        return options.withMethod(method).withResidual(residual).withoutRefinement();
    }

    static boolean isRankOpen(Options options) {
        return options.rank().isEmpty()
                && options.tolerance().isEmpty()
                && options.knots().isEmpty()
                && !options.isStreaming();
    }

    /** Returns whether the method's knots depend on the kernel. */
    static boolean pivots(Options options) {
        return options.method() == Method.PIVOTED || options.method() == Method.RPCHOLESKY;
    }

    /** Like {@link LowRank#find}, but a column method meets an absolute tolerance without a pass over K. */
    static LowRank find(Covariance k, Options options, Workers workers) {
        if (options.tolerance().isPresent()
                && !options.isToleranceRelative()
                && (pivots(options) || options.method() == Method.KNOTS)) {
            // K − UUᵀ is positive semidefinite, so its trace bounds its Frobenius norm.
            double limit = options.tolerance().getAsDouble();
            int most =
                    Math.min(options.rank().orElse(k.size()), (int) Math.min(k.size(), Math.sqrt(Memory.budget() / 8)));
            PartialCholesky cholesky = growToTrace(k, options, limit, most, workers);
            double spare = limit - Arrays.stream(cholesky.unexplained()).sum();
            if (spare >= 0) {
                return new LowRank(trim(cholesky.factor(), spare), null);
            }
        }
        return LowRank.find(k, options, workers);
    }

    /** Grows a column method's factor until the trace of K − UUᵀ is within the limit, or the rank can grow no more. */
    static PartialCholesky growToTrace(Covariance k, Options options, double limit, int most, Workers workers) {
        var cholesky = new PartialCholesky(k, options, most, workers);
        while (cholesky.rank() < most
                && !cholesky.isExhausted()
                && Arrays.stream(cholesky.unexplained()).sum() > limit) {
            cholesky.growTo(Math.min(most, cholesky.rank() + Math.max(SMALLEST_STEP, cholesky.rank() / 4)));
        }
        return cholesky;
    }

    /**
     * Returns options under which the factor is a smooth function of the kernel: this factor's knots, or its rank and
     * the same sketch. If it has fewer knots than the rank, random rows are added, since other kernels may need more.
     */
    static Options hold(Options options, Factor factor, int rank) {
        Options held = Options.defaults()
                .withMethod(options.method())
                .withResidual(options.residual())
                .withSketch(options.sketch())
                .withOversampling(options.oversampling())
                .withPowerSteps(options.powerSteps())
                .withNeighbors(options.neighbors())
                .withMaxNonZeros(options.maxNonZeros())
                .withSeed(options.seed())
                .withProgress(options.progress())
                .withoutRefinement()
                .withRank(rank);
        held = options.pool().map(held::withPool).orElse(held);
        if (!(factor.probe() instanceof Probe.Knots knots)) {
            return held;
        }
        int[] spare = options.knots()
                .orElseGet(() -> Seeds.sample(Seeds.stream(options.seed(), "spare knots"), factor.size(), rank));
        held = held.withKnots(IntStream.concat(Arrays.stream(knots.rows()), Arrays.stream(spare))
                .distinct()
                .limit(rank)
                .toArray());
        return options.isStreaming() ? held.withStreaming() : held;
    }

    /** Drops trailing columns of U, so long as that adds no more than {@code spare} to the trace of K − UUᵀ. */
    private static Factor trim(Factor factor, double spare) {
        double[] squares = new double[factor.rank()];
        Workers.SERIAL.forRanges(factor.size(), BigMatrix.PANEL, (first, count) -> {
            Matrix panel = factor.features().readColumns(first, count);
            double[] entries = panel.data();
            for (int i = 0; i < count; i++) {
                for (int j = 0, at = panel.index(0, i); j < squares.length; j++) {
                    squares[j] += entries[at + j] * entries[at + j];
                }
            }
        });
        int rank = factor.rank();
        for (double left = spare; rank > 0 && squares[rank - 1] <= left; rank--) {
            left -= squares[rank - 1];
        }
        return factor.truncate(rank);
    }
}
