package org.covsketch.gp;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.covsketch.NumericalException;
import org.covsketch.gp.internal.Response;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Check;

/**
 * The predictive distribution of each of some points, in their order: normal, or log-normal after a {@link
 * Prior#withLogTransform log transform}. Immutable: each array is a copy.
 */
public final class Prediction {
    /** The 97.5% point of the standard normal law. */
    private static final double Z95 = 1.959963984540054;

    private final double[] centre;
    private final double[] latentVariance;
    private final double[] noise;
    private final boolean logarithmic;

    /** Takes the moments of the normal law: that of the logarithms, if there is a transform. */
    Prediction(double[] centre, double[] latentVariance, double[] noise, boolean logarithmic) {
        this.centre = centre;
        this.latentVariance = latentVariance;
        this.noise = noise;
        this.logarithmic = logarithmic;
        for (int i = 0; logarithmic && i < centre.length; i++) {
            if (!Double.isFinite(sd(i) + quantile(i, Z95))) {
                throw new NumericalException(
                        "the prediction at points[%s] is beyond double precision: its logarithm has the mean %s and the sd %s"
                                .formatted(i, (float) centre[i], (float) spread(i)));
            }
        }
    }

    /** Returns the prediction with these means and variances of the function, and this variance of the noise. */
    public static Prediction of(double[] mean, double[] latentVariance, double noise) {
        Check.onePerRow("latentVariance", latentVariance, Check.finite("mean", mean).length);
        Check.nonNegative("latentVariance", Arrays.stream(latentVariance).min().orElse(0));
        double[] everywhere = new double[mean.length];
        Arrays.fill(everywhere, Check.nonNegative("noise", noise));
        return new Prediction(mean.clone(), latentVariance.clone(), everywhere, false);
    }

    /** Returns a prediction for each target, from a row of their means and a variance for each point, and its noise. */
    static List<Prediction> ofTargets(Response response, Matrix moments, double[] noise) {
        return IntStream.range(0, response.targets())
                .mapToObj(j -> {
                    double scale = response.levels().get(j).scale();
                    return new Prediction(
                            moments.column(j),
                            scaled(moments.column(response.targets()), scale),
                            scaled(noise, scale),
                            response.logarithmic());
                })
                .toList();
    }

    /** Joins predictions of one kind, where entry i of part k is for the point places[k][i]. */
    static Prediction merged(List<Prediction> parts, int[][] places) {
        int size = Arrays.stream(places).mapToInt(rows -> rows.length).sum();
        double[] centre = new double[size], latentVariance = new double[size], noise = new double[size];
        for (int k = 0; k < places.length; k++) {
            Prediction part = parts.get(k);
            for (int i = 0; i < places[k].length; i++) {
                centre[places[k][i]] = part.centre[i];
                latentVariance[places[k][i]] = part.latentVariance[i];
                noise[places[k][i]] = part.noise[i];
            }
        }
        return new Prediction(centre, latentVariance, noise, parts.getFirst().logarithmic);
    }

    /** Returns the means. */
    public double[] mean() {
        return each(this::mean);
    }

    /** Returns the standard deviations of new observations. */
    public double[] sd() {
        return each(this::sd);
    }

    /** Returns the standard deviations of the function itself, without noise. */
    public double[] latentSd() {
        return each(i -> deviation(i, latentVariance[i]));
    }

    /** Returns the lower ends of the central 95% intervals for new observations. */
    public double[] lower95() {
        return each(i -> quantile(i, -Z95));
    }

    /** Returns the upper ends of the central 95% intervals for new observations. */
    public double[] upper95() {
        return each(i -> quantile(i, Z95));
    }

    /** Returns the logarithm of the density at one observation for each point. NaN gives NaN. */
    public double[] logDensity(double[] observations) {
        Check.that(
                observations.length == centre.length,
                "observations has %s entries for %s points",
                observations.length,
                centre.length);
        return each(i -> {
            if (logarithmic && observations[i] <= 0) {
                return Double.NEGATIVE_INFINITY;
            }
            double value = logarithmic ? Math.log(observations[i]) : observations[i],
                    z = (value - centre[i]) / spread(i);
            return -(z * z + Math.log(2 * Math.PI)) / 2 - Math.log(spread(i)) - (logarithmic ? value : 0);
        });
    }

    /** Returns this prediction for observations that each have a known variance on top of the noise. */
    public Prediction withRowNoise(double[] variances) {
        Arrays.stream(Check.onePerRow("variances", variances, centre.length))
                .forEach(variance -> Check.nonNegative("variances", variance));
        return new Prediction(centre, latentVariance, each(i -> noise[i] + variances[i]), logarithmic);
    }

    /** Returns the derivative of a point's mean, given those of the normal law's mean, of the function's variance and of the noise. */
    double meanSlope(int i, double ofCentre, double ofVariance, double ofNoise) {
        return logarithmic ? mean(i) * (ofCentre + (ofVariance + ofNoise) / 2) : ofCentre;
    }

    /** Does the same for its standard deviation, with or without the noise. Where that is 0 it has a corner, and the slope is taken as 0. */
    double sdSlope(int i, boolean withNoise, double ofCentre, double ofVariance, double ofNoise) {
        double variance = latentVariance[i] + (withNoise ? noise[i] : 0);
        if (variance == 0) {
            return 0;
        }
        double change = ofVariance + (withNoise ? ofNoise : 0);
        double relative = logarithmic
                ? ofCentre + (ofVariance + ofNoise) / 2 + change * (0.5 + 0.5 / Math.expm1(variance))
                : change / (2 * variance);
        return deviation(i, variance) * relative;
    }

    private double mean(int i) {
        return logarithmic ? Math.exp(centre[i] + (latentVariance[i] + noise[i]) / 2) : centre[i];
    }

    private double sd(int i) {
        return deviation(i, latentVariance[i] + noise[i]);
    }

    private double deviation(int i, double variance) {
        return logarithmic ? mean(i) * Math.sqrt(Math.expm1(variance)) : Math.sqrt(variance);
    }

    private double quantile(int i, double z) {
        double normal = centre[i] + z * spread(i);
        return logarithmic ? Math.exp(normal) : normal;
    }

    private double spread(int i) {
        return Math.sqrt(latentVariance[i] + noise[i]);
    }

    private double[] each(IntToDoubleFunction value) {
        return IntStream.range(0, centre.length).mapToDouble(value).toArray();
    }

    private static double[] scaled(double[] values, double scale) {
        return Arrays.stream(values).map(value -> scale * value).toArray();
    }
}
