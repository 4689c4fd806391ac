package org.covsketch.mcmc;

import org.covsketch.kernel.Kernel;

/**
 * One kernel of a grid.
 *
 * @param kernel the kernel, before the sampled variance multiplies it
 * @param rank the rank of its factor
 * @param share the share of the draws that fell on it
 */
public record GridPoint(Kernel kernel, int rank, double share) {}
