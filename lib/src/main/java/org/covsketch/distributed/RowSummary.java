package org.covsketch.distributed;

import java.io.Serializable;
import org.covsketch.inverse.internal.WoodburyAccumulator;
import org.covsketch.inverse.internal.WoodburyFit;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.BigMatrix;
import org.covsketch.matrix.internal.Cholesky;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.residual.DiagonalResidual;
import org.covsketch.support.Check;
import org.covsketch.support.Workers;

/** A node of the distributed TSQR. It whitens blocks of rows, and feeds them to a {@link WoodburyAccumulator}. */
public final class RowSummary implements Serializable {
    private static final long serialVersionUID = 1;

    private final WoodburyAccumulator sum;

    /** Starts with no rows. */
    public RowSummary(int rank, int targets) {
        sum = new WoodburyAccumulator(rank, targets, true);
    }

    /** Adds a block of points, with their columns of Uᵀ their rows of the targets less the mean, and their weights. */
    public RowSummary add(NoisyKernel law, Matrix points, Matrix features, Matrix targets, double[] weights) {
        DiagonalResidual residual = law.residual(points, features, weights);
        Workers.SERIAL.forRanges(points.rows(), BigMatrix.PANEL, (first, count) -> {
            Matrix whitened = Matrix.zeros(features.rows() + targets.columns(), count);
            residual.whiten(first, features.columnRange(first, count), targets, whitened);
            sum.add(whitened, first == 0 ? residual.logDet() : 0);
        });
        return this;
    }

    /** Adds rows that are whitened already, one to a column, with their part of log det R. */
    void add(Matrix whitened, double logDet) {
        sum.add(whitened, logDet);
    }

    /** Adds the rows of another node, which cannot be used afterwards. */
    public RowSummary merge(RowSummary other) {
        sum.merge(other.sum);
        return this;
    }

    /** Finishes the node that holds all the rows. */
    public Root root() {
        WoodburyFit fit = sum.finish(Workers.common());
        Check.that(
                Double.isFinite(fit.logDet() + Dense.norm(fit.core()) + fit.logLikelihood()),
                "the kernel or the label is not finite, or too large to square, in some row");
        return new Root(fit.core().rows(), fit.logDet(), fit.logLikelihood(), fit);
    }

    /** All that the driver learns of P = UUᵀ + R and the targets. */
    public record Root(int rank, double logDet, double logLikelihood, WoodburyFit fit) {
        /** Turns UᵀR⁻¹B into the weights W for which P⁻¹B = R⁻¹(B − UW), and may overwrite it. */
        public Matrix weights(Matrix projected) {
            return Cholesky.solve(fit.core(), projected, Workers.SERIAL);
        }
    }
}
