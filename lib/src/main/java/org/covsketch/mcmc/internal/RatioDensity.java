package org.covsketch.mcmc.internal;

import org.covsketch.mcmc.Gamma;

/**
 * One kernel's posterior density of u = log(variance / noise), with the function and the noise integrated out.
 *
 * <p>With ρ = eᵘ the targets have the covariance noise·M, where M = I + ρ·(UUᵀ + nugget·I). Under the priors
 * Gamma(a₁, b₁) on 1/noise and Gamma(a₂, b₂) on 1/variance, 1/noise given u is Gamma(A, S), with A = a₁ + a₂ + n/2 and
 * S = b₁ + b₂/ρ + ½·yᵀM⁻¹y. That leaves f(u) = −a₂·u − ½·log det M − A·log S as the log density.
 */
record RatioDensity(Spectrum spectrum, Gamma noisePrior, Gamma signalPrior) {
    /** A product this large has room for one more factor. */
    private static final double LARGEST_PRODUCT = 1e200;

    /** Returns A. */
    double shape() {
        return noisePrior.shape() + signalPrior.shape() + spectrum.rows() / 2.0;
    }

    /** Evaluates the density in O(rank), with one logarithm for many eigenvalues. */
    Value at(double u) {
        double[] values = spectrum.values(), coordinates = spectrum.coordinates();
        double ratio = Math.exp(u), base = 1 + ratio * spectrum.nugget(), relative = ratio / base;
        double logDet = spectrum.rows() * Math.log1p(ratio * spectrum.nugget()),
                product = 1,
                quadratic = spectrum.leftOver();
        for (int j = 0; j < values.length; j++) {
            double factor = 1 + relative * values[j];
            quadratic += coordinates[j] * coordinates[j] / factor;
            product *= factor;
            if (product > LARGEST_PRODUCT) {
                logDet += Math.log(product);
                product = 1;
            }
        }
        double rate = noisePrior.rate() + signalPrior.rate() / ratio + quadratic / (2 * base);
        double halfLogDet = (logDet + Math.log(product)) / 2, fit = -shape() * Math.log(rate);
        return new Value(u, fit - halfLogDet - signalPrior.shape() * u, halfLogDet, fit, rate);
    }

    /**
     * The density at one point.
     *
     * @param log f(u)
     * @param halfLogDet ½·log det M, which rises with u
     * @param fit −A·log S, which rises with u
     * @param rate S
     */
    record Value(double u, double log, double halfLogDet, double fit, double rate) {}
}
