package org.covsketch.gp.internal;

import java.util.function.UnaryOperator;
import org.covsketch.lowrank.Factor;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Workers;

/**
 * A low-rank prediction whose remainder max(0, k(x,x) − fᵀf) is independent from point to point, as in EigenGP⁺. Learned
 * features may explain more than the kernel holds, so that K − FᵀF is no covariance.
 */
public record IndependentRemainder(LowRankPredictor lowRank) implements Predictor {
    @Override
    public int sides() {
        return lowRank.sides();
    }

    @Override
    public IndependentRemainder combine(Matrix b) {
        return new IndependentRemainder(lowRank.combine(b));
    }

    @Override
    public UnaryOperator<Matrix> meanFunction() {
        return lowRank.meanFunction();
    }

    @Override
    public Matrix predict(Matrix points) {
        return lowRank.predict(points);
    }

    @Override
    public Matrix covariance(Matrix points, Workers workers) {
        Matrix features = lowRank.map().of(points, workers), covariance = Matrix.zeros(points.rows(), points.rows());
        double[] remainder = new double[points.rows()];
        Factor.subtractSquares(lowRank.map().kernel().diagonal(points), 0, features, remainder);
        for (int i = 0; i < remainder.length; i++) {
            covariance.set(i, i, remainder[i]);
        }
        return lowRank.addUncertainty(features, covariance, workers);
    }
}
