package org.covsketch.gp.internal;

import static org.covsketch.matrix.internal.BigMatrix.PANEL;

import org.covsketch.kernel.Kernel;
import org.covsketch.lowrank.Factor;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.BigMatrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.matrix.internal.Triangular;
import org.covsketch.support.Workers;

/**
 * The exact posterior: the mean is kᵀα, and the variance k(x,x) − ‖L⁻¹k‖², in n² flops a point.
 *
 * @param lower L, of which only the lower triangle is used
 * @param alpha C⁻¹y
 */
public record ExactPredictor(Kernel kernel, Matrix inputs, BigMatrix lower, Matrix alpha) implements Predictor {
    @Override
    public Matrix predict(Matrix points) {
        Matrix cross = Predictor.cross(kernel, inputs, points), moments = Matrix.zeros(points.rows(), 2);
        Gemm.multiply(Form.TN, 1, cross, alpha, 1, moments.columnRange(0, 1), Workers.SERIAL);
        double[] variances = new double[points.rows()];
        Factor.subtractSquares(kernel.diagonal(points), 0, whiten(cross, Workers.SERIAL), variances);
        moments.columnRange(1, 1).assign(Matrix.wrap(variances));
        return moments;
    }

    @Override
    public Matrix covariance(Matrix points, Workers workers) {
        Matrix whitened = whiten(Predictor.cross(kernel, inputs, points), workers);
        Matrix covariance = Predictor.cross(kernel, points, points);
        Gemm.addLower(Form.TN, -1, whitened, whitened, covariance, workers);
        return Dense.mirrorLower(covariance);
    }

    /** Forward substitution that reads L a square at a time, since it may lie in a file. */
    private Matrix whiten(Matrix b, Workers workers) {
        int n = b.rows();
        for (int column = 0; column < n; column += PANEL) {
            int width = Math.min(PANEL, n - column);
            Matrix solved =
                    Triangular.solve(lower.read(column, column, width, width), b.rowRange(column, width), workers);
            for (int row = column + width; row < n; row += PANEL) {
                int height = Math.min(PANEL, n - row);
                Gemm.multiply(
                        Form.NN,
                        -1,
                        lower.read(row, column, height, width),
                        solved,
                        1,
                        b.rowRange(row, height),
                        workers);
            }
        }
        return b;
    }
}
