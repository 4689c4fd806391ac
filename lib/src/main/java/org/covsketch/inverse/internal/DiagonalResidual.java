package org.covsketch.inverse.internal;

import java.util.Arrays;
import org.covsketch.lowrank.Factor;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.simd.ArrayLoops;
import org.covsketch.support.Workers;

/** R = diag(noise), with or without the diagonal of K − UUᵀ. */
public final class DiagonalResidual implements ResidualInverse.Factored {
    private final double[] precisions;
    private final double[] unexplained;

    private DiagonalResidual(double[] precisions, double[] unexplained) {
        this.precisions = precisions;
        this.unexplained = unexplained;
    }

    /** Joins the factor to its residual in one sweep over the factor, which is all that a streamed one can afford. */
    public static WoodburySolver join(Problem problem, Factor factor, boolean corrected, Matrix targets) {
        int rank = factor.rank();
        double[] precisions = new double[problem.size()], unexplained = new double[problem.size()];
        Summary summary = Summary.of(problem, rank, targets.columns(), (first, whitened) -> {
            Matrix panel = factor.features().readColumns(first, whitened.columns());
            Factor.subtractSquares(problem.diagonal(), first, panel, unexplained);
            for (int j = 0; j < panel.columns(); j++) {
                int row = first + j;
                precisions[row] = 1 / (problem.noise()[row] + (corrected ? unexplained[row] : 0));
                double weight = Math.sqrt(precisions[row]);
                ArrayLoops.INSTANCE.scale(
                        weight, panel.data(), panel.index(0, j), whitened.data(), whitened.index(0, j), rank);
                for (int c = 0; c < targets.columns(); c++) {
                    whitened.set(rank + c, j, weight * targets.get(row, c));
                }
            }
        });
        return new WoodburySolver(factor, new DiagonalResidual(precisions, unexplained), summary);
    }

    /** Returns the diagonal of K − UUᵀ, not a copy. */
    public double[] unexplained() {
        return unexplained;
    }

    @Override
    public Matrix solve(Matrix b, Workers workers) {
        return Dense.scaleRows(precisions, b.copy());
    }

    @Override
    public double logDet() {
        return -Arrays.stream(precisions).map(Math::log).sum();
    }

    @Override
    public double[] inverseDiagonal(Workers workers) {
        return precisions.clone();
    }

    @Override
    public Matrix colour(Matrix draws) {
        return Dense.scaleRows(
                Arrays.stream(precisions)
                        .map(precision -> 1 / Math.sqrt(precision))
                        .toArray(),
                draws);
    }
}
