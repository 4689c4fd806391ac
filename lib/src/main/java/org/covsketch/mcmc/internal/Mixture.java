package org.covsketch.mcmc.internal;

import java.util.Arrays;
import org.covsketch.matrix.Matrix;

/** The mean and variance, at each of some points, of a mixture that grows by components. */
public final class Mixture {
    private final double[] means;
    private final double[] weightedVariances;
    private double weight;

    Mixture(int points) {
        means = new double[points];
        weightedVariances = new double[points];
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
