package org.covsketch.inverse.internal;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.covsketch.lowrank.Factor;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Cholesky;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Triangular;
import org.covsketch.residual.ResidualInverse;
import org.covsketch.support.Workers;

/**
 * The inverse of P = UUᵀ + R: P⁻¹ = R⁻¹ − R⁻¹U·A⁻¹·UᵀR⁻¹.
 *
 * @param core the Cholesky factor of A = I + UᵀR⁻¹U
 */
public record WoodburySolver(Factor factor, ResidualInverse residual, Matrix core, double logDet, Workers workers)
        implements Solver {
    /** The entries of the blocks in which the diagonal is worked out. */
    private static final int BLOCK_ENTRIES = 1 << 24;

    @Override
    public Matrix solve(Matrix b) {
        if (factor.rank() == 0) {
            return residual.solve(b, workers);
        }
        return solve(b, Cholesky.solve(core, factor.transposeTimes(residual.solve(b, workers), workers), workers));
    }

    /** Returns P⁻¹B, given its weights A⁻¹UᵀR⁻¹B. */
    public Matrix solve(Matrix b, Matrix weights) {
        return residual.solve(factor.subtractFrom(b, weights, workers), workers);
    }

    @Override
    public double[] inverseDiagonal() {
        return inverseDiagonal(IntStream.range(0, factor.size()).toArray());
    }

    @Override
    public double[] inverseDiagonal(int[] rows) {
        double[] whole = residual.inverseDiagonal(workers), diagonal = new double[rows.length];
        Workers.SERIAL.forRanges(rows.length, BLOCK_ENTRIES / Math.max(1, factor.rank()), (first, count) -> {
            Matrix solved = residual.solvedRows(factor, Arrays.copyOfRange(rows, first, first + count), workers);
            double[] taken = Dense.squaredNorms(Triangular.solve(core, solved, workers));
            for (int i = 0; i < count; i++) {
                diagonal[first + i] = whole[rows[first + i]] - taken[i];
            }
        });
        return diagonal;
    }
}
