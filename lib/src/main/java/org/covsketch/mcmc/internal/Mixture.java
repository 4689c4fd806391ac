package org.covsketch.mcmc.internal;

import java.util.Arrays;
import org.covsketch.gp.internal.Predictor;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Workers;

/** The mean and variance, at each of some points, of a mixture that grows by components. */
public final class Mixture {
    private final double[] means;
    private final double[] weightedVariances;
    private double weight;

    Mixture(int points) {
        means = new double[points];
        weightedVariances = new double[points];
    }

    /** Returns one component's column of means and column of variances. */
    static Matrix moments(Predictor predictor, Matrix points, Workers workers) {
        Matrix moments = Matrix.zeros(points.rows(), 2);
        workers.forRanges(
                points.rows(),
                Predictor.BLOCK,
                (first, rows) -> moments.rowRange(first, rows).assign(predictor.predict(points.rowRange(first, rows))));
        return moments;
    }

    /** Adds a component, given by a column of means and one of variances, without subtracting large squares. */
    void add(double addedWeight, Matrix moments) {
        double share = addedWeight / (weight + addedWeight);
        for (int i = 0; i < means.length; i++) {
            double shift = moments.get(i, 0) - means[i];
            means[i] += share * shift;
            weightedVariances[i] += addedWeight * Math.max(0, moments.get(i, 1)) + weight * share * shift * shift;
        }
        weight += addedWeight;
    }

    public double[] means(double offset) {
        return Arrays.stream(means).map(mean -> mean + offset).toArray();
    }

    public double[] variances() {
        return Arrays.stream(weightedVariances).map(sum -> sum / weight).toArray();
    }
}
