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
import org.covsketch.simd.Simd;
import org.covsketch.support.Workers;
import org.jspecify.annotations.Nullable;

/**
 * The exact posterior: the mean is kᵀα, and the variance k(x,x) − ‖L⁻¹k‖², in n² flops a point.
 *
 * @param lower L, of which only the lower triangle is used
 * @param alpha C⁻¹y
 * @param single when a variance may come from single precision; null for never
 */
public record ExactPredictor(
        Kernel kernel,
        Matrix inputs,
        BigMatrix lower,
        Matrix alpha,
        @Nullable SinglePrecision single) implements Predictor {
    @Override
    public int sides() {
        return alpha.columns();
    }

    @Override
    public ExactPredictor combine(Matrix b) {
        return new ExactPredictor(kernel, inputs, lower, Gemm.product(Form.NN, alpha, b, Workers.SERIAL), single);
    }

    @Override
    public UnaryOperator<Matrix> meanFunction() {
        return points -> Predictor.crossTimes(kernel, inputs, points, alpha);
    }

    @Override
    public Matrix predict(Matrix points) {
        Matrix cross = Predictor.cross(kernel, inputs, points), moments = Matrix.zeros(points.rows(), sides() + 1);
        Gemm.multiply(Form.TN, 1, cross, alpha, 1, moments.columnRange(0, sides()), Workers.SERIAL);
        double[] variances = single == null || points.rows() < SinglePrecision.FEWEST_POINTS || Simd.bits() == 0
                ? variances(points, BigProducts.solve(lower, cross, Workers.SERIAL))
                : variancesInSingle(points, cross, single);
        moments.columnRange(sides(), 1).assign(Matrix.wrap(variances));
        return moments;
    }

    @Override
    public Matrix covariance(Matrix points, Workers workers) {
        Matrix whitened = BigProducts.solve(lower, Predictor.cross(kernel, inputs, points), workers);
        Matrix covariance = Predictor.cross(kernel, points, points);
        Gemm.addLower(Form.TN, -1, whitened, whitened, covariance, workers);
        return Dense.mirrorLower(covariance);
    }

    /** Solves again, in double precision, for each point whose variance could be too far off. */
    private double[] variancesInSingle(Matrix points, Matrix cross, SinglePrecision single) {
        Matrix whitened = BigProducts.solveInSingle(lower, cross, single.size());
        double[] variances = variances(points, whitened);
        int[] doubtful = single.doubtful(whitened, variances);
        if (doubtful.length > 0) {
            Matrix again = points.selectRows(doubtful), space = cross.columnRange(0, doubtful.length);
            kernel.fill(inputs, again, space);
            double[] exact = variances(again, BigProducts.solve(lower, space, Workers.SERIAL));
            for (int i = 0; i < doubtful.length; i++) {
                variances[doubtful[i]] = exact[i];
            }
        }
        return variances;
    }

    private double[] variances(Matrix points, Matrix whitened) {
        double[] variances = new double[points.rows()];
        Factor.subtractSquares(kernel.diagonal(points), 0, whitened, variances);
        return variances;
    }
}
