package org.covsketch.mcmc;

import java.util.Arrays;

/** The moments of the predictive mixture over the draws, for each of some points. Each array is a copy. */
public final class Predictive {
    private final double[] mean;
    private final double[] latentVariance;
    private final double noise;

    Predictive(double[] mean, double[] latentVariance, double noise) {
        this.mean = mean;
        this.latentVariance = latentVariance;
        this.noise = noise;
    }

    /** Returns the means. */
    public double[] mean() {
        return mean.clone();
    }

    /** Returns the standard deviations of new observations. */
    public double[] sd() {
        return Arrays.stream(latentVariance)
                .map(variance -> Math.sqrt(variance + noise))
                .toArray();
    }

    /** Returns the standard deviations of the function itself, which include the spread of the draws' means. */
    public double[] latentSd() {
        return Arrays.stream(latentVariance).map(Math::sqrt).toArray();
    }
}
