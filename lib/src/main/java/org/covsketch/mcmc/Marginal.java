package org.covsketch.mcmc;

import org.covsketch.inverse.Interval;

/**
 * What the draws say of one parameter, in the data's own units.
 *
 * @param mean the mean over all chains
 * @param sd the standard deviation
 * @param hpd95 the shortest interval that holds 95% of the draws, which suits a law with one mode
 * @param ess the effective sample size of all chains together; NaN if every draw is the same
 * @param rhat the split R-hat of Gelman et al. (2013), near 1 when the chains agree; NaN if every draw is the same
 */
public record Marginal(double mean, double sd, Interval hpd95, double ess, double rhat) {}
