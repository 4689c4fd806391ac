package org.covsketch.gp.family;

import org.apache.commons.numbers.gamma.LogGamma;
import org.apache.commons.numbers.gamma.RegularizedGamma;

/** Counts whose mean and variance are both eᶠ. */
public record PoissonLaw() implements CountLaw {
    @Override
    public double logDensity(double y, double f) {
        return y * f - Math.exp(f) - LogGamma.value(y + 1);
    }

    @Override
    public Derivatives derivatives(double y, double f) {
        double mean = Math.exp(f);
        return new Derivatives(y - mean, mean, mean);
    }

    @Override
    public double logRatio(double y, double shift) {
        return y * (shift - Math.expm1(shift));
    }

    @Override
    public double dispersion() {
        return 0;
    }

    @Override
    public double chanceAbove(double count, double f) {
        return RegularizedGamma.P.value(count + 1, Math.exp(Math.min(f, 700)));
    }
}
