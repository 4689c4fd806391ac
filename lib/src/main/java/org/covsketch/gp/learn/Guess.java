package org.covsketch.gp.learn;

import org.covsketch.kernel.Kernel;

/** A kernel and a noise in the data's own units. */
record Guess(Kernel kernel, double noise) {}
