package org.covsketch.gp.family;

import java.util.function.DoubleUnaryOperator;
import org.apache.commons.numbers.gamma.Digamma;
import org.apache.commons.numbers.gamma.LogGamma;

/**
 * Student's t around f: normal noise whose precision is multiplied, row by row, by a gamma variable λ of mean 1.
 *
 * <p>Its log-density is not concave, so Newton's noise could be negative. The pseudo-observation is the variational one instead:
 * the target itself, with the noise that λ's posterior mean gives. The evidence is then a lower bound.
 */
public final class StudentLaw implements NumericLaw {
    /** A t law has a variance only above 2 degrees of freedom. */
    public static final double FEWEST_DEGREES = 2.1;

    public static final double USUAL_DEGREES = 4;

    private final double noise;
    private final double degrees;
    private final double logPeak;
    private final double byDegrees;

    /** Takes the square of the scale, and the degrees of freedom ν. */
    public StudentLaw(double noise, double degrees) {
        this.noise = noise;
        this.degrees = degrees;
        logPeak = LogGamma.value((degrees + 1) / 2)
                - LogGamma.value(degrees / 2)
                - Math.log(Math.PI * degrees * noise) / 2;
        byDegrees = degrees * (Digamma.value((degrees + 1) / 2) - Digamma.value(degrees / 2)) / 2;
    }

    @Override
    public double logDensity(double y, double f) {
        return logDensityOf(square(y, f, 0));
    }

    @Override
    public double start(double y, double mean) {
        return mean;
    }

    @Override
    public PseudoObservation pseudoObservation(double y, double f, double v) {
        return new PseudoObservation(y, (degrees * noise + square(y, f, v)) / (degrees + 1));
    }

    @Override
    public boolean needsVariances() {
        return true;
    }

    @Override
    public double limit(double y, double from, double proposed) {
        return proposed;
    }

    @Override
    public double evidence(double y, double f, double v, double rowNoise) {
        return logDensityOf(square(y, f, v)) + v / (2 * rowNoise);
    }

    @Override
    public double pull(double y, double f, double v) {
        return 0;
    }

    @Override
    public double[] parameters() {
        return new double[] {noise, degrees};
    }

    @Override
    public StudentLaw withParameters(double[] values) {
        return new StudentLaw(values[0], values[1]);
    }

    @Override
    public void addGradient(double y, double f, double v, double response, double[] gradient) {
        double ratio = square(y, f, v) / (degrees * noise), byNoise = ((degrees + 1) * ratio / (1 + ratio) - 1) / 2;
        gradient[0] += byNoise;
        gradient[1] += byNoise + byDegrees - degrees * Math.log1p(ratio) / 2;
    }

    @Override
    public double mean(double mean, double sd) {
        return mean;
    }

    @Override
    public double deviation(double mean, double sd) {
        return Math.sqrt(sd * sd + noise * degrees / (degrees - 2));
    }

    @Override
    public double cumulative(double y, double mean, double sd) {
        return Trapezoid.average(
                logLambda -> Trapezoid.normalCumulative((y - mean) / Math.sqrt(variance(sd, logLambda))),
                this::logMixing,
                0,
                width());
    }

    /** The distribution function is concave above the mean, so Newton's steps from there rise to the quantile. */
    @Override
    public double quantile(double probability, double mean, double sd) {
        double wanted = Math.max(probability, 1 - probability), distance = 0, step;
        do {
            step = (wanted - cumulative(distance, 0, sd)) / Math.exp(logPredictive(distance, 0, sd));
            distance += step;
        } while (step > 1e-5 * distance);
        return probability < 0.5 ? mean - distance : mean + distance;
    }

    @Override
    public double logPredictive(double y, double mean, double sd) {
        double square = square(y, mean, 0);
        DoubleUnaryOperator integrand = logLambda -> {
            double variance = variance(sd, logLambda);
            return logMixing(logLambda) - (Math.log(2 * Math.PI * variance) + square / variance) / 2;
        };
        // An error is put down either to the latent value or to the noise, so the integrand peaks near one of two
        // places.
        double ofNoise = Math.log((degrees + 1) / (degrees + square / noise));
        double peak = integrand.applyAsDouble(ofNoise) > integrand.applyAsDouble(0) ? ofNoise : 0;
        double half = degrees / 2;
        return Trapezoid.logArea(integrand, peak, width()) + half * Math.log(half) - half - LogGamma.value(half);
    }

    private double logDensityOf(double square) {
        return logPeak - (degrees + 1) / 2 * Math.log1p(square / (degrees * noise));
    }

    /** The log-density of log λ, less its highest value. */
    private double logMixing(double logLambda) {
        return degrees / 2 * (logLambda - Math.expm1(logLambda));
    }

    private double width() {
        return Math.sqrt(2 / (degrees + 1));
    }

    private double variance(double sd, double logLambda) {
        return sd * sd + noise * Math.exp(-logLambda);
    }

    private static double square(double y, double f, double v) {
        return (y - f) * (y - f) + v;
    }
}
