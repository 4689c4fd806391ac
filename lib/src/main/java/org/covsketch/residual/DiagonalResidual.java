package org.covsketch.residual;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.covsketch.lowrank.Factor;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.BigMatrix;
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

    /** Returns the residual of some rows alone, given their part of K's diagonal, of the noise and of Uᵀ. */
    public static DiagonalResidual ofPanel(double[] diagonal, double[] noise, boolean corrected, Matrix panel) {
        double[] precisions = new double[panel.columns()], unexplained = new double[panel.columns()];
        Factor.subtractSquares(diagonal, 0, panel, unexplained);
        Arrays.setAll(precisions, i -> 1 / (noise[i] + (corrected ? unexplained[i] : 0)));
        return new DiagonalResidual(precisions, unexplained);
    }

    /** Joins the residuals of consecutive panels. */
    public static DiagonalResidual concat(DiagonalResidual[] parts) {
        return new DiagonalResidual(
                Arrays.stream(parts)
                        .flatMapToDouble(part -> Arrays.stream(part.precisions))
                        .toArray(),
                Arrays.stream(parts)
                        .flatMapToDouble(part -> Arrays.stream(part.unexplained))
                        .toArray());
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
    public Matrix solvedRows(Factor factor, int[] rows, Workers workers) {
        Matrix solved = Matrix.zeros(factor.rank(), rows.length);
        workers.forRanges(rows.length, BigMatrix.PANEL, (first, count) -> {
            int start = rows[first];
            // A streamed factor computes a whole panel far sooner than its columns one by one.
            boolean inOnePanel = start % BigMatrix.PANEL == 0
                    && IntStream.range(0, count).allMatch(i -> rows[first + i] == start + i);
            solved.columnRange(first, count)
                    .assign(
                            inOnePanel
                                    ? factor.features().readColumns(start, count)
                                    : factor.features().gather(Arrays.copyOfRange(rows, first, first + count)));
            for (int i = first; i < first + count; i++) {
                Dense.scale(precisions[rows[i]], solved.columnRange(i, 1));
            }
        });
        return solved;
    }

    @Override
    public Matrix whiten(Matrix x, boolean transposed, Workers workers) {
        return Dense.scaleRows(Arrays.stream(precisions).map(Math::sqrt).toArray(), x.copy());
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
