package org.covsketch.gp;

/**
 * One coefficient of a {@link Prior#withLinearTrend linear trend}, in the data's own units.
 *
 * @param input the input that it is the slope of, counted from 0, or −1 for the intercept
 * @param value its generalised least-squares estimate
 * @param standardError that of the estimate, with the kernel and the noise taken as known
 */
public record Coefficient(int input, double value, double standardError) {}
