package org.covsketch.inverse.internal;

import static org.covsketch.matrix.internal.BigMatrix.PANEL;

import java.io.Serializable;
import java.util.function.Consumer;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Cholesky;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.matrix.internal.QrTree;
import org.covsketch.matrix.internal.Triangular;
import org.covsketch.support.Check;
import org.covsketch.support.Pool;
import org.covsketch.support.WorkArray;
import org.covsketch.support.Workers;

/**
 * Reduces the whitened rows R^−½[U Y] of P = UUᵀ + R and right-hand sides Y to a triangle whose size does not depend on
 * n. Rows may come in any order, and accumulators of different rows merge, so threads and machines can share the work.
 */
public final class WoodburyAccumulator implements Serializable {
    private static final long serialVersionUID = 1;

    private static final Pool<WorkArray> PANELS = new Pool<>(WorkArray::new);

    private final int rank;
    private final int width;
    private final boolean byQr;

    /** The lower triangle of the rows' Gram matrix, or the upper triangle of their QR factorisation. */
    private final double[] triangle;

    private double residualLogDet;
    private long rows;

    /** Whether the triangle already holds the identity of A. */
    private boolean hasPrior;

    /** Starts with no rows. QR costs more than a Gram matrix, but does not square the condition number. */
    public WoodburyAccumulator(int rank, int sides, boolean byQr) {
        this.rank = rank;
        this.byQr = byQr;
        width = rank + sides;
        triangle = Matrix.zeros(width, width).data();
    }

    /**
     * Goes on from a finished fit's core and weights, by QR, so that a row costs O(rank²) and errors do not build up. The
     * quadratics of the next fit are what the new rows add to the earlier ones, and its log-determinant is not to be used.
     */
    public static WoodburyAccumulator resume(Matrix core, Matrix weights) {
        int rank = core.rows();
        var sum = new WoodburyAccumulator(rank, weights.columns(), true);
        Matrix lower = Dense.clearUpper(core.copy());
        sum.matrix().block(0, 0, rank, rank).assignTranspose(lower);
        Gemm.multiply(
                Form.TN, 1, lower, weights, 0, sum.matrix().block(0, rank, rank, weights.columns()), Workers.SERIAL);
        sum.hasPrior = true;
        return sum;
    }

    /** Accumulates n rows in parallel, a panel at a time. The result does not depend on the thread count. */
    public static WoodburyAccumulator of(int n, int rank, int sides, boolean byQr, Panels source, Workers workers) {
        long width = (long) rank + sides,
                affordable = Math.min((1L << 22) / (1 + width * width), n / (16 * (1 + width)));
        int panels = Math.ceilDiv(n, PANEL), parts = Math.clamp(panels, 1, 2 * Math.clamp(affordable, 1, 8));
        return workers
                .map(parts, part -> {
                    var sum = new WoodburyAccumulator(rank, sides, byQr);
                    try (var lease = PANELS.lease()) {
                        int columns = Math.min(n, PANEL);
                        Matrix space = Matrix.wrap(
                                lease.get().atLeast(Math.multiplyExact(sum.width, columns)), sum.width, columns);
                        for (int p = part; p < panels; p += parts) {
                            Matrix panel = space.columnRange(0, Math.min(PANEL, n - p * PANEL));
                            sum.add(panel, source.whiten(p * PANEL, panel));
                            workers.report("summarising", (part + (double) p / panels) / parts);
                        }
                    }
                    return sum;
                })
                .stream()
                .reduce(WoodburyAccumulator::merge)
                .orElseThrow();
    }

    /** Accumulates all rows at once from [U Y] and R⁻¹[U Y], for a residual with no known square root. */
    public static WoodburyAccumulator ofSolved(Matrix rows, Matrix solved, int rank, double logDet, Workers workers) {
        var sum = new WoodburyAccumulator(rank, rows.columns() - rank, false);
        Gemm.addLower(Form.TN, 1, rows, solved, sum.matrix(), workers);
        return sum.count(rows.rows(), logDet);
    }

    /** Adds whitened rows, one to a column of the panel, with their part of log det R. */
    public WoodburyAccumulator add(Matrix panel, double logDet) {
        if (byQr) {
            QrTree.fold(matrix(), panel.transpose(), false);
        } else {
            Gemm.addLower(Form.NT, 1, panel, panel, matrix(), Workers.SERIAL);
        }
        return count(panel.columns(), logDet);
    }

    /** Adds the rows of another accumulator of the same kind, which cannot be used afterwards. */
    public WoodburyAccumulator merge(WoodburyAccumulator other) {
        if (byQr) {
            QrTree.fold(matrix(), other.matrix(), true);
        } else {
            Dense.add(1, other.matrix(), matrix());
        }
        return count(other.rows, other.residualLogDet);
    }

    /** Returns an independent accumulator of the same rows. */
    public WoodburyAccumulator copy() {
        var copy = new WoodburyAccumulator(rank, width - rank, byQr);
        copy.matrix().assign(matrix());
        return copy.count(rows, residualLogDet);
    }

    /** Returns [U Y]ᵀR⁻¹[U Y]. */
    public Matrix gram() {
        return byQr ? Gemm.gram(Form.TN, matrix(), Workers.SERIAL) : Dense.mirrorLower(matrix().copy());
    }

    /** Returns the accumulator that UTᵀ would have given in place of U. The map overwrites a matrix X with TX. */
    public WoodburyAccumulator mapFeatures(Consumer<Matrix> map) {
        var mapped = new WoodburyAccumulator(rank, width - rank, false);
        Matrix half = gram();
        map.accept(half.rowRange(0, rank));
        map.accept(mapped.matrix().assignTranspose(half).rowRange(0, rank));
        return mapped.count(rows, residualLogDet);
    }

    /**
     * Applies Woodbury's identity to the rows so far, in O(rank³). The accumulator cannot be used afterwards.
     *
     * @throws org.covsketch.NumericalException if rounding has made I + UᵀR⁻¹U indefinite, or it is not finite
     */
    public WoodburyFit finish(Workers workers) {
        int sides = width - rank;
        Matrix all = matrix(), core, projected, quadratics;
        if (byQr) {
            if (!hasPrior) {
                Matrix prior = Matrix.zeros(width, width);
                Dense.addToDiagonal(1, prior.block(0, 0, rank, rank));
                QrTree.fold(all, prior, true);
            }
            core = all.block(0, 0, rank, rank).transpose();
            projected = all.block(0, rank, rank, sides).copy();
            quadratics = Gemm.gram(Form.TN, all.block(rank, rank, sides, sides), workers);
        } else {
            core = Dense.addToDiagonal(1, all.block(0, 0, rank, rank));
            Check.numerically(
                    Cholesky.factor(core, workers) == rank,
                    "the noise is too small beside the covariance for double precision; raise it");
            projected = Triangular.solve(core, all.block(rank, 0, sides, rank).transpose(), workers);
            quadratics = all.block(rank, rank, sides, sides);
            Gemm.addLower(Form.TN, -1, projected, projected, quadratics, workers);
        }
        return new WoodburyFit(
                Dense.clearUpper(core),
                residualLogDet + Cholesky.logDet(core),
                rows,
                Triangular.solveTransposed(core, projected, workers),
                Dense.mirrorLower(quadratics));
    }

    private WoodburyAccumulator count(long added, double logDet) {
        rows += added;
        residualLogDet += logDet;
        return this;
    }

    private Matrix matrix() {
        return Matrix.wrap(triangle, width, width);
    }

    /** The rows of R^−½[U Y], in any fixed order. */
    @FunctionalInterface
    public interface Panels {
        /** Writes the rows from the given one on into the panel's columns, and returns their part of log det R. */
        double whiten(int first, Matrix panel);
    }
}
