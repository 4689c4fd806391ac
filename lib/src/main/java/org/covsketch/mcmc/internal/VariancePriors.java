package org.covsketch.mcmc.internal;

import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.covsketch.kernel.Kernel;
import org.covsketch.mcmc.Gamma;

/**
 * The priors Gamma(a₁, b₁) on 1/noise and Gamma(a₂, b₂) on 1/variance, and what is left of the posterior when the noise
 * is integrated out at a given u = log ρ, with ρ = variance / noise.
 *
 * <p>The targets have the covariance noise·M, where M = I + ρK. Then 1/noise given u is Gamma(A, S), with
 * A = a₁ + a₂ + n/2 and S = b₁ + b₂/ρ + ½·yᵀM⁻¹y. That leaves f(u) = −a₂·u − ½·log det M − A·log S as the log density.
 *
 * <p>A noise that is held at s is not integrated out. Then S = b₂/ρ + ½·yᵀM⁻¹y, and −S/s takes the place of −A·log S.
 */
record VariancePriors(Gamma noise, Gamma signal, OptionalDouble heldNoise, int rows) {
    /** Returns the priors that the settings give to the variance of this kernel. */
    static VariancePriors of(Data data, Settings settings, Kernel unit) {
        return new VariancePriors(
                settings.noisePrior(data), settings.signalPrior(data, unit), settings.heldNoise(), data.size());
    }

    /** Evaluates the density from log det M and yᵀM⁻¹y. */
    Value at(double u, double logDet, double quadratic) {
        double rate = (heldNoise.isPresent() ? 0 : noise.rate()) + signal.rate() / Math.exp(u) + quadratic / 2;
        double fit = heldNoise.isPresent() ? -rate / heldNoise.getAsDouble() : -shape() * Math.log(rate);
        return new Value(u, fit - logDet / 2 - signal.shape() * u, logDet / 2, fit, rate);
    }

    /** Returns what draws the noise, given S. */
    DoubleUnaryOperator noiseSampler(RandomGenerator random) {
        UniformRandomProvider bits = random::nextLong;
        ContinuousSampler gamma = AhrensDieterMarsagliaTsangGammaSampler.of(bits, shape(), 1);
        return rate -> heldNoise.orElseGet(() -> rate / gamma.sample());
    }

    /** Returns the reciprocal of the mean of 1/noise, given S. */
    double usualNoise(double rate) {
        return heldNoise.orElse(rate / shape());
    }

    private double shape() {
        return noise.shape() + signal.shape() + rows / 2.0;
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
