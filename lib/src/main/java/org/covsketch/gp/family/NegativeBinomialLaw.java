package org.covsketch.gp.family;

import org.apache.commons.numbers.gamma.Digamma;
import org.apache.commons.numbers.gamma.LogBeta;
import org.apache.commons.numbers.gamma.RegularizedBeta;

/**
 * Poisson counts whose mean eᶠ is multiplied by gamma noise of mean 1. With r = 1/dispersion and q = σ(f − log r), the
 * probability of y is in proportion to qʸ(1 − q)ʳ.
 *
 * @param dispersion the variance of that noise
 */
public record NegativeBinomialLaw(double dispersion) implements CountLaw {
    public static final double LEAST_DISPERSION = 1e-9, GREATEST_DISPERSION = 1e3;

    public static boolean allows(double dispersion) {
        return dispersion >= LEAST_DISPERSION && dispersion <= GREATEST_DISPERSION;
    }

    @Override
    public double logDensity(double y, double f) {
        double r = 1 / dispersion, odds = logOdds(f);
        return y * Logistic.log(odds) + r * Logistic.log(-odds) - LogBeta.value(y + 1, r) - Math.log(y + r);
    }

    @Override
    public Derivatives derivatives(double y, double f) {
        double r = 1 / dispersion, q = Logistic.of(logOdds(f)), rest = Logistic.of(-logOdds(f));
        double curvature = (y + r) * q * rest;
        return new Derivatives(y * rest - r * q, curvature, curvature * (rest - q));
    }

    @Override
    public double logRatio(double y, double shift) {
        double r = 1 / dispersion, fewer = Math.min(y, r), toward = y <= r ? shift : -shift;
        // The density is symmetric in y and r, and the smaller of them leaves the smaller terms to cancel.
        return fewer * toward - (y + r) * Math.log1p(fewer / (y + r) * Math.expm1(toward));
    }

    @Override
    public double chanceAbove(double count, double f) {
        double odds = logOdds(f);
        return odds < 0
                ? RegularizedBeta.value(Logistic.of(odds), count + 1, 1 / dispersion)
                : RegularizedBeta.complement(Logistic.of(-odds), 1 / dispersion, count + 1);
    }

    @Override
    public double[] parameters() {
        return new double[] {dispersion};
    }

    @Override
    public NegativeBinomialLaw withParameters(double[] values) {
        return new NegativeBinomialLaw(values[0]);
    }

    @Override
    public void addGradient(double y, double f, double v, double response, double[] gradient) {
        Derivatives at = derivatives(y, f);
        double r = 1 / dispersion, q = Logistic.of(logOdds(f)), logRest = Logistic.log(-logOdds(f));
        double ofDensity = at.slope() - r * (Digamma.value(y + r) - Digamma.value(r) + logRest);
        double ofSlope = r * q - at.curvature(), ofCurvature = at.curvatureSlope() - r * q * Math.exp(logRest);
        gradient[0] += ofDensity - v * ofCurvature / 2 + response * ofSlope;
    }

    private double logOdds(double f) {
        return f + Math.log(dispersion);
    }
}
