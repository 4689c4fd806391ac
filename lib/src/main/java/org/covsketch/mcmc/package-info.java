/** Bayesian inference over a Gaussian process's kernel and noise. Start from {@link org.covsketch.mcmc.Posterior}. */
@NullMarked
package org.covsketch.mcmc;

import org.jspecify.annotations.NullMarked;
