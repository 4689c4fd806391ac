package org.covsketch.gp.internal;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.covsketch.kernel.internal.InputMap;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.support.Lazy;
import org.covsketch.support.Workers;
import org.jspecify.annotations.Nullable;

/**
 * Turns what a predictor says of its sides into the posterior of the targets, or of their logarithms, by adding the means
 * and the trend. Variances are left at a scale of 1.
 */
public final class TargetMoments {
    private final ModelState state;
    private final Predictor predictor;
    private final @Nullable Trend trend;
    private final int targets;
    private final Lazy<UnaryOperator<Matrix>> meanFunction;

    public TargetMoments(ModelState state) {
        this.state = state;
        predictor = state.predictor();
        trend = state.trend();
        targets = state.response().targets();
        meanFunction = new Lazy<>(predictor::meanFunction);
    }

    /** Returns a row for each point, with each target's mean. */
    public Matrix means(Matrix points) {
        return withMeans(points, meanFunction.get().apply(points));
    }

    /** Returns a row for each point, with each target's mean and then the variance. */
    public Matrix moments(Matrix points) {
        Matrix raw = predictor.predict(points), variances = raw.columnRange(predictor.sides(), 1);
        if (trend != null) {
            Dense.add(1, Matrix.wrap(Dense.squaredNorms(trend.uncertainty(missed(trend, points, raw)))), variances);
        }
        return Dense.beside(withMeans(points, raw), variances);
    }

    /** Returns a row for each point, with the derivatives of the first target's mean and of the variance by each input in turn. */
    public Matrix slopes(Matrix points) {
        List<Matrix> raw = predictor.slopes(new InputSlopes(state.kernel(), points));
        Matrix slopes = Matrix.zeros(points.rows(), 2 * raw.size()),
                root = trendRoot(points).transpose();
        for (int input = 0; input < raw.size(); input++) {
            Matrix means = raw.get(input).columnRange(0, targets),
                    variances = raw.get(input).columnRange(predictor.sides(), 1);
            if (trend != null) {
                Matrix missed = trend.missed(trend.regressors().derivative(points.rows(), input), raw.get(input));
                trend.addMeans(missed, means);
                Matrix change = trend.uncertainty(missed);
                for (int i = 0; i < points.rows(); i++) {
                    variances.add(i, 0, 2 * Dense.dot(root, i, change, i));
                }
            }
            slopes.columnRange(2 * input, 1).assign(means.columnRange(0, 1));
            slopes.columnRange(2 * input + 1, 1).assign(variances);
        }
        return slopes;
    }

    /** Returns a row for each point, with the derivative of the noise's variance by each input. */
    public Matrix noiseSlopes(Matrix points) {
        InputMap map = Kernels.map(state.kernel());
        Matrix slopes = points.copy();
        Arrays.setAll(slopes.data(), at -> map.slope(InputMap.Part.NOISE, at / points.rows(), slopes.data()[at]));
        return Dense.scaleRows(state.noise(points), slopes);
    }

    /** Returns the first target's mean under the prior, with the trend at its estimate. */
    public Matrix priorMeans(Matrix points) {
        return withMeans(points, Matrix.zeros(points.rows(), predictor.sides())).columnRange(0, 1);
    }

    public Matrix covariance(Matrix points, Workers workers) {
        Matrix covariance = predictor.covariance(points, workers), root = trendRoot(points);
        Gemm.multiply(Form.NT, 1, root, root, 1, covariance, workers);
        return covariance;
    }

    /** Returns a row for each point, whose products with each other are the covariances that the trend adds. */
    public Matrix trendRoot(Matrix points) {
        return trend == null
                ? Matrix.zeros(points.rows(), 0)
                : trend.uncertainty(missed(trend, points, meanFunction.get().apply(points)))
                        .transpose();
    }

    private Matrix withMeans(Matrix points, Matrix raw) {
        Matrix means = raw.columnRange(0, targets);
        if (trend != null) {
            trend.addMeans(missed(trend, points, raw), means);
        }
        state.response().addMeans(1, means);
        return means;
    }

    private static Matrix missed(Trend trend, Matrix points, Matrix raw) {
        return trend.missed(trend.regressors().at(points), raw);
    }
}
