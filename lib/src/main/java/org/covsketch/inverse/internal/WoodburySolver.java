package org.covsketch.inverse.internal;

import org.covsketch.lowrank.Factor;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Cholesky;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Triangular;
import org.covsketch.residual.ResidualInverse;
import org.covsketch.support.Workers;

/** The inverse of P = UUᵀ + R: P⁻¹ = R⁻¹ − R⁻¹U·A⁻¹·UᵀR⁻¹, with A = I + UᵀR⁻¹U. */
public record WoodburySolver(Factor factor, ResidualInverse residual, Summary summary) implements Solver {
    /** The entries of the blocks in which the diagonal is worked out. */
    private static final int BLOCK_ENTRIES = 1 << 22;

    @Override
    public Matrix solve(Matrix b, Workers workers) {
        Matrix weights =
                Cholesky.solve(summary.core(), factor.transposeTimes(residual.solve(b, workers), workers), workers);
        return residual.solve(unexplained(b, weights, workers), workers);
    }

    /** Returns B − U·weights. */
    public Matrix unexplained(Matrix b, Matrix weights, Workers workers) {
        Matrix left = Dense.scale(-1, factor.times(weights, workers));
        Dense.add(1, b, left);
        return left;
    }

    @Override
    public double logDet() {
        return residual.logDet() + Cholesky.logDet(summary.core());
    }

    @Override
    public double[] inverseDiagonal(Workers workers) {
        double[] diagonal = residual.inverseDiagonal(workers);
        Matrix root = Triangular.solveTransposed(summary.core(), Matrix.identity(factor.rank()), workers);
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
