package org.covsketch.mcmc.internal;

import org.covsketch.inverse.internal.WoodburySpectrum;

/** One kernel's posterior density of u = log(variance / noise), with the function and the noise integrated out. */
record RatioDensity(WoodburySpectrum spectrum, VariancePriors priors) {
    /** Evaluates the density in O(rank). */
    VariancePriors.Value at(double u) {
        WoodburySpectrum.Terms terms = spectrum.at(Math.exp(u));
        return priors.at(u, terms.logDet(), terms.quadratic());
    }
}
