package org.covsketch.gp.internal;

import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.support.Workers;

/**
 * The exact mean kᵀα from a refined solve, in O(n) a point, with the variance of the approximation.
 *
 * @param alpha C⁻¹y
 */
public record RefinedPredictor(Predictor approximate, Kernel kernel, Matrix inputs, Matrix alpha) implements Predictor {
    private static final int TILE_ROWS = 128;

    @Override
    public Matrix predict(Matrix points) {
        Matrix moments = approximate.predict(points),
                means = moments.columnRange(0, 1).fill(0);
        Matrix space = Matrix.zeros(TILE_ROWS, points.rows());
        Workers.SERIAL.forRanges(inputs.rows(), TILE_ROWS, (first, count) -> {
            Matrix tile = space.rowRange(0, count);
            kernel.fill(inputs.rowRange(first, count), points, tile);
            Gemm.multiply(Form.TN, 1, tile, alpha.rowRange(first, count), 1, means, Workers.SERIAL);
        });
        return moments;
    }

    @Override
    public Matrix covariance(Matrix points, Workers workers) {
        return approximate.covariance(points, workers);
    }
}
