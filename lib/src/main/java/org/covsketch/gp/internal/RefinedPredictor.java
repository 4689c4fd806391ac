package org.covsketch.gp.internal;

import java.util.function.UnaryOperator;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Workers;

/**
 * The exact mean kᵀα from a refined solve, in O(n) a point, with the variance of the approximation.
 *
 * @param alpha C⁻¹y
 */
public record RefinedPredictor(Predictor approximate, Kernel kernel, Matrix inputs, Matrix alpha) implements Predictor {
    @Override
    public UnaryOperator<Matrix> meanFunction() {
        return points -> Predictor.crossTimes(kernel, inputs, points, alpha);
    }

    @Override
    public Matrix predict(Matrix points) {
        Matrix moments = approximate.predict(points);
        moments.columnRange(0, 1).assign(meanFunction().apply(points));
        return moments;
    }

    @Override
    public Matrix covariance(Matrix points, Workers workers) {
        return approximate.covariance(points, workers);
    }
}
