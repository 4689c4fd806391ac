package org.covsketch.gp.internal;

import java.util.function.UnaryOperator;
import org.covsketch.kernel.Kernel;
import org.covsketch.lowrank.Factor;
import org.covsketch.lowrank.Probe;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.matrix.internal.Triangular;
import org.covsketch.support.Workers;
import org.jspecify.annotations.Nullable;

/**
 * The features VᵀL⁻¹Wᵀk(anchors, x) of a new point x.
 *
 * @param probe W, or null when the anchors are the knots themselves
 * @param lower L
 * @param rotation V, or null for the identity
 */
public record FeatureMap(
        Kernel kernel,
        Matrix anchors,
        @Nullable Probe probe,
        Matrix lower,
        @Nullable Matrix rotation) {
    /** Extends a factor of the points' covariance matrix. */
    public static FeatureMap of(Kernel kernel, Matrix points, Factor factor) {
        return factor.probe() instanceof Probe.Knots knots
                ? new FeatureMap(kernel, points.selectRows(knots.rows()), null, factor.lower(), factor.rotation())
                : new FeatureMap(kernel, points, factor.probe(), factor.lower(), factor.rotation());
    }

    /** Returns the features, one column for each row of the points. */
    public Matrix of(Matrix points, Workers workers) {
        return inBlocks(points, this::cross, workers);
    }

    /** Applies VᵀL⁻¹Wᵀ to what a function gives for each block of the points: their covariances with the anchors, or the derivatives of those. */
    Matrix inBlocks(Matrix points, UnaryOperator<Matrix> covariances, Workers workers) {
        Matrix features = Matrix.zeros(rotation == null ? lower.rows() : rotation.columns(), points.rows());
        workers.forRanges(points.rows(), blockSize(), (first, count) -> {
            Matrix solved =
                    Triangular.solve(lower, probed(covariances.apply(points.rowRange(first, count))), Workers.SERIAL);
            features.columnRange(first, count)
                    .assign(rotation == null ? solved : Gemm.product(Form.TN, rotation, solved, Workers.SERIAL));
        });
        return features;
    }

    /** Returns the map from points to fᵀw. It solves once, for L⁻ᵀVw, and so not for each point. */
    UnaryOperator<Matrix> combination(Matrix weights) {
        Matrix rotated = rotation == null ? weights.copy() : Gemm.product(Form.NN, rotation, weights, Workers.SERIAL);
        Matrix coefficients = Triangular.solveTransposed(lower, rotated, Workers.SERIAL);
        return points -> {
            Matrix values = Matrix.zeros(points.rows(), weights.columns());
            Workers.SERIAL.forRanges(points.rows(), blockSize(), (first, count) -> {
                Matrix probed = probed(cross(points.rowRange(first, count)));
                Gemm.multiply(Form.TN, 1, probed, coefficients, 1, values.rowRange(first, count), Workers.SERIAL);
            });
            return values;
        };
    }

    private Matrix cross(Matrix points) {
        Matrix cross = Matrix.zeros(anchors.rows(), points.rows());
        kernel.fill(anchors, points, cross);
        return cross;
    }

    private Matrix probed(Matrix cross) {
        return probe == null ? cross : probe.transposeTimes(cross, Workers.SERIAL);
    }

    /** Keeps a block's covariances with the anchors to 16 MB. */
    private int blockSize() {
        return Math.clamp((1 << 21) / Math.max(1, anchors.rows()), 1, Predictor.BLOCK);
    }
}
