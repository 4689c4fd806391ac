package org.covsketch.residual;

import java.util.Arrays;
import org.covsketch.inverse.internal.Summary;
import org.covsketch.inverse.internal.WoodburySolver;
import org.covsketch.lowrank.Factor;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.operator.Problem;
import org.covsketch.simd.ArrayLoops;
import org.covsketch.support.Workers;

/** R = diag(noise), with or without the diagonal of K − UUᵀ. */
public final class DiagonalResidual implements ResidualInverse.Factored {
    private final double[] precisions;
    private final double[] unexplained;

    private DiagonalResidual(int size) {
        precisions = new double[size];
        unexplained = new double[size];
    }

    /** Joins the factor to its residual in one sweep over the factor, which is all that a streamed one can afford. */
    public static WoodburySolver join(Problem problem, Factor factor, boolean corrected, Matrix targets) {
        var residual = new DiagonalResidual(problem.size());
        Summary summary = Summary.of(problem, factor.rank(), targets.columns(), (first, whitened) -> {
            Matrix panel = factor.features().readColumns(first, whitened.columns());
            residual.fill(problem.diagonal(), problem.noise(), corrected, first, panel);
            residual.whiten(first, panel, targets, whitened);
        });
        return new WoodburySolver(factor, residual, summary);
    }

    /** Returns the residual of some rows alone, given their part of K's diagonal, of the noise and of Uᵀ. */
    public static DiagonalResidual ofPanel(double[] diagonal, double[] noise, boolean corrected, Matrix panel) {
        var residual = new DiagonalResidual(panel.columns());
        residual.fill(diagonal, noise, corrected, 0, panel);
        return residual;
    }

    /** Writes the rows of R^−½[U Y] from the given one on as columns. The panel is their part of Uᵀ. */
    public void whiten(int first, Matrix panel, Matrix targets, Matrix whitened) {
        int rank = panel.rows();
        for (int j = 0; j < panel.columns(); j++) {
            double weight = Math.sqrt(precisions[first + j]);
            ArrayLoops.INSTANCE.scale(
                    weight, panel.data(), panel.index(0, j), whitened.data(), whitened.index(0, j), rank);
            for (int c = 0; c < targets.columns(); c++) {
                whitened.set(rank + c, j, weight * targets.get(first + j, c));
            }
        }
    }

    private void fill(double[] diagonal, double[] noise, boolean corrected, int first, Matrix panel) {
        Factor.subtractSquares(diagonal, first, panel, unexplained);
        for (int row = first; row < first + panel.columns(); row++) {
            precisions[row] = 1 / (noise[row] + (corrected ? unexplained[row] : 0));
        }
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
