package org.covsketch.gp.internal;

/**
 * What one target has of its own, where several share a kernel and a noise.
 *
 * @param mean the constant that is taken out of it
 * @param scale its factor of the kernel and the noise
 */
public record Level(double mean, double scale) {}
