package org.covsketch.gp;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.covsketch.support.Check;

/** The predictive distribution of each of some points, in their order. Immutable: each array is a copy. */
public final class Prediction {
    /** The 97.5% point of the standard normal law. */
    private static final double Z95 = 1.959963984540054;

    private final double[] mean;
    private final double[] latentVariance;
    private final double[] noise;

    Prediction(double[] mean, double[] latentVariance, double[] noise) {
        this.mean = mean;
        this.latentVariance = latentVariance;
        this.noise = noise;
    }

    /** Returns the prediction with these means and variances of the function, and this variance of the noise. */
    public static Prediction of(double[] mean, double[] latentVariance, double noise) {
        Check.onePerRow("latentVariance", latentVariance, Check.finite("mean", mean).length);
        Check.nonNegative("latentVariance", Arrays.stream(latentVariance).min().orElse(0));
        double[] everywhere = new double[mean.length];
        Arrays.fill(everywhere, Check.nonNegative("noise", noise));
        return new Prediction(mean.clone(), latentVariance.clone(), everywhere);
    }

    /** Returns the means. */
    public double[] mean() {
        return mean.clone();
    }

    /** Returns the standard deviations of new observations. */
    public double[] sd() {
        return each(this::sd);
    }

    /** Returns the standard deviations of the function itself, without noise. */
    public double[] latentSd() {
        return each(i -> Math.sqrt(latentVariance[i]));
    }

    /** Returns the lower ends of the central 95% intervals for new observations. */
    public double[] lower95() {
        return each(i -> mean[i] - Z95 * sd(i));
    }

    /** Returns the upper ends of the central 95% intervals for new observations. */
    public double[] upper95() {
        return each(i -> mean[i] + Z95 * sd(i));
    }

    /** Returns this prediction for observations that each have a known variance on top of the noise. */
    public Prediction withRowNoise(double[] variances) {
        Arrays.stream(Check.onePerRow("variances", variances, mean.length))
                .forEach(variance -> Check.nonNegative("variances", variance));
        return new Prediction(mean, latentVariance, each(i -> noise[i] + variances[i]));
    }

    private double sd(int i) {
        return Math.sqrt(latentVariance[i] + noise[i]);
    }

    private double[] each(IntToDoubleFunction value) {
        return IntStream.range(0, mean.length).mapToDouble(value).toArray();
    }
}
