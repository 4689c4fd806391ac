package org.covsketch.mcmc.internal;

import java.util.OptionalDouble;
import org.covsketch.inverse.internal.WoodburySpectrum;
import org.covsketch.mcmc.Gamma;

/**
 * One kernel's posterior density of u = log(variance / noise), with the function and the noise integrated out.
 *
 * <p>With ρ = eᵘ the targets have the covariance noise·M, where M = I + ρ·(UUᵀ + nugget·I). Under the priors
 * Gamma(a₁, b₁) on 1/noise and Gamma(a₂, b₂) on 1/variance, 1/noise given u is Gamma(A, S), with A = a₁ + a₂ + n/2 and
 * S = b₁ + b₂/ρ + ½·yᵀM⁻¹y. That leaves f(u) = −a₂·u − ½·log det M − A·log S as the log density.
 *
 * <p>A noise that is held at s is not integrated out. Then S = b₂/ρ + ½·yᵀM⁻¹y, and −S/s takes the place of −A·log S.
 */
record RatioDensity(WoodburySpectrum spectrum, Gamma noisePrior, Gamma signalPrior, OptionalDouble heldNoise) {
    /** Returns A. */
    double shape() {
        return noisePrior.shape() + signalPrior.shape() + spectrum.rows() / 2.0;
    }

    /** Evaluates the density in O(rank). */
    Value at(double u) {
        double ratio = Math.exp(u);
        WoodburySpectrum.Terms terms = spectrum.at(ratio);
        double rate =
                (heldNoise.isPresent() ? 0 : noisePrior.rate()) + signalPrior.rate() / ratio + terms.quadratic() / 2;
        double fit = heldNoise.isPresent() ? -rate / heldNoise.getAsDouble() : -shape() * Math.log(rate);
        return new Value(u, fit - terms.logDet() / 2 - signalPrior.shape() * u, terms.logDet() / 2, fit, rate);
    }

    /**
     * The density at one point.
     *
     * @param log f(u)
     * @param halfLogDet ½·log det M, which rises with u
     * @param fit −A·log S or −S/s, which rises with u
     * @param rate S
     */
    record Value(double u, double log, double halfLogDet, double fit, double rate) {}
}
