package org.covsketch.gp.internal;

import java.util.function.UnaryOperator;
import org.covsketch.kernel.Kernel;
import org.covsketch.lowrank.Factor;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.BigMatrix;
import org.covsketch.matrix.internal.BigProducts;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.support.Workers;

/**
 * The exact posterior: the mean is kᵀα, and the variance k(x,x) − ‖L⁻¹k‖², in n² flops a point.
 *
 * @param lower L, of which only the lower triangle is used
 * @param alpha C⁻¹y
 */
public record ExactPredictor(Kernel kernel, Matrix inputs, BigMatrix lower, Matrix alpha) implements Predictor {
    @Override
    public UnaryOperator<Matrix> meanFunction() {
        return points -> Predictor.crossTimes(kernel, inputs, points, alpha);
    }

    @Override
    public Matrix predict(Matrix points) {
        Matrix cross = Predictor.cross(kernel, inputs, points), moments = Matrix.zeros(points.rows(), 2);
        Gemm.multiply(Form.TN, 1, cross, alpha, 1, moments.columnRange(0, 1), Workers.SERIAL);
        double[] variances = new double[points.rows()];
        Factor.subtractSquares(kernel.diagonal(points), 0, BigProducts.solve(lower, cross, Workers.SERIAL), variances);
        moments.columnRange(1, 1).assign(Matrix.wrap(variances));
        return moments;
    }

    @Override
    public Matrix covariance(Matrix points, Workers workers) {
        Matrix whitened = BigProducts.solve(lower, Predictor.cross(kernel, inputs, points), workers);
        Matrix covariance = Predictor.cross(kernel, points, points);
        Gemm.addLower(Form.TN, -1, whitened, whitened, covariance, workers);
        return Dense.mirrorLower(covariance);
    }
}
