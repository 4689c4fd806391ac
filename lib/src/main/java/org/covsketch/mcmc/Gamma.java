package org.covsketch.mcmc;

import org.covsketch.support.Check;

/**
 * A Gamma prior on a precision x, the reciprocal of a variance in the target's units. Its density is proportional to
 * x^(shape − 1)·exp(−rate·x).
 *
 * @param shape a positive number; the smaller, the weaker the prior
 * @param rate a positive number; variances much below it are all but ruled out
 */
public record Gamma(double shape, double rate) {
    /** Checks that both numbers are finite and positive. */
    public Gamma {
        Check.positive("shape", shape);
        Check.positive("rate", rate);
    }
}
