package org.covsketch.inverse.internal;

import org.covsketch.lowrank.Factor;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Cholesky;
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
    private static final int BLOCK_ENTRIES = 1 << 22;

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
        double[] diagonal = residual.inverseDiagonal(workers);
        Matrix root = Triangular.solveTransposed(core, Matrix.identity(factor.rank()), workers);
        Workers.SERIAL.forRanges(factor.rank(), Math.max(8, BLOCK_ENTRIES / factor.size()), (first, count) -> {
            Matrix block = residual.solve(factor.times(root.columnRange(first, count), workers), workers);
            for (int j = 0; j < count; j++) {
                for (int i = 0; i < diagonal.length; i++) {
                    diagonal[i] -= block.get(i, j) * block.get(i, j);
                }
            }
        });
        return diagonal;
    }
}
