package org.covsketch.spark;

import java.io.Serializable;
import org.covsketch.inverse.internal.Certificates;
import org.covsketch.inverse.internal.Summary;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.BigMatrix;
import org.covsketch.matrix.internal.Cholesky;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.QrTree;
import org.covsketch.residual.DiagonalResidual;
import org.covsketch.support.Check;
import org.covsketch.support.Workers;

/** A node of the distributed TSQR: the triangle of R^−½[U Y] for the rows beneath it, and their part of log det R. */
final class Triangle implements Serializable {
    private static final long serialVersionUID = 1;

    private final int rank;
    private final int width;
    private final double[] entries;
    private double residualLogDet;
    private long rows;

    /** Starts with no rows. */
    Triangle(int rank, int targets) {
        this.rank = rank;
        width = rank + targets;
        entries = new double[Math.multiplyExact(width, width)];
    }

    /** Folds in some rows, given their part of R, of Uᵀ and of Y. */
    Triangle add(DiagonalResidual residual, Matrix features, Matrix targets) {
        Workers.SERIAL.forRanges(features.columns(), BigMatrix.PANEL, (first, count) -> {
            Matrix whitened = Matrix.zeros(width, count);
            residual.whiten(first, features.columnRange(first, count), targets, whitened);
            QrTree.fold(matrix(), whitened.transpose(), false);
        });
        residualLogDet += residual.logDet();
        rows += features.columns();
        return this;
    }

    /** Folds in another node, and spoils it. */
    Triangle merge(Triangle other) {
        QrTree.fold(matrix(), other.matrix(), true);
        residualLogDet += other.residualLogDet;
        rows += other.rows;
        return this;
    }

    /** Finishes the root. */
    Root root() {
        Check.that(
                Double.isFinite(Dense.norm(matrix()) + residualLogDet),
                "the kernel or the label is not finite, or too large to square, in some row");
        Summary summary = Summary.ofTriangle(matrix().copy(), rank, Workers.common());
        return new Root(summary, residualLogDet + Cholesky.logDet(summary.core()), rows);
    }

    private Matrix matrix() {
        return Matrix.wrap(entries, width, width);
    }

    /**
     * All that the driver learns of the rows.
     *
     * @param logDet that of UUᵀ + R
     */
    record Root(Summary summary, double logDet, long rows) {
        double logLikelihood() {
            return Certificates.logDensity(rows, logDet, summary.quadratic());
        }
    }
}
