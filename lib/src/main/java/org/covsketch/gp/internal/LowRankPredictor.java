package org.covsketch.gp.internal;

import java.util.function.UnaryOperator;
import org.covsketch.lowrank.Factor;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.matrix.internal.Triangular;
import org.covsketch.support.Workers;

/**
 * Predicts from a point's features f: the mean is fᵀw, and the variance fᵀA⁻¹f.
 *
 * @param core the Cholesky factor of A
 * @param weights w
 * @param addsRemainder whether the variance gains k(x,x) − fᵀf, which takes it back to the prior's far from the data
 */
public record LowRankPredictor(FeatureMap map, Matrix core, Matrix weights, boolean addsRemainder)
        implements Predictor {
    @Override
    public int sides() {
        return weights.columns();
    }

    @Override
    public LowRankPredictor combine(Matrix b) {
        return new LowRankPredictor(map, core, Gemm.product(Form.NN, weights, b, Workers.SERIAL), addsRemainder);
    }

    @Override
    public UnaryOperator<Matrix> meanFunction() {
        return map.combination(weights);
    }

    @Override
    public Matrix predict(Matrix points) {
        Matrix features = map.of(points, Workers.SERIAL);
        double[] remainder = new double[points.rows()];
        if (addsRemainder) {
            Factor.subtractSquares(map.kernel().diagonal(points), 0, features, remainder);
        }
        return moments(features, remainder);
    }

    @Override
    public Matrix covariance(Matrix points, Workers workers) {
        Matrix features = map.of(points, workers);
        Matrix covariance = Matrix.zeros(points.rows(), points.rows());
        if (addsRemainder) {
            map.kernel().fill(points, points, covariance);
            Gemm.addLower(Form.TN, -1, features, features, covariance, workers);
        }
        return addUncertainty(features, covariance, workers);
    }

    /** Returns the means and variances of the given combinations of the weights, which it overwrites. */
    Matrix moments(Matrix features, double[] remainder) {
        Matrix moments = Matrix.zeros(features.columns(), sides() + 1);
        Gemm.multiply(Form.TN, 1, features, weights, 1, moments.columnRange(0, sides()), Workers.SERIAL);
        double[] uncertainty = Dense.squaredNorms(Triangular.solve(core, features, Workers.SERIAL));
        for (int i = 0; i < uncertainty.length; i++) {
            moments.set(i, sides(), uncertainty[i] + remainder[i]);
        }
        return moments;
    }

    /** Adds FᵀA⁻¹F to a covariance given by its lower triangle, and overwrites F. */
    Matrix addUncertainty(Matrix features, Matrix covariance, Workers workers) {
        Triangular.solve(core, features, workers);
        Gemm.addLower(Form.TN, 1, features, features, covariance, workers);
        return Dense.mirrorLower(covariance);
    }
}
