package org.covsketch.gp.family;

/**
 * The law of an observation y given the latent value f, as a regression sees it: near f, the row acts like a Gaussian
 * observation with a target and a noise of its own. Throughout, v is the posterior variance of f.
 */
public interface ObservationLaw {
    double logDensity(double y, double f);

    /** Returns the mean of an observation. */
    default double expected(double f) {
        return f;
    }

    /** Returns the derivative of that mean's average over a normal f, given those of f's mean and sd. */
    default double meanSlope(double mean, double sd, double ofMean, double ofSd) {
        return ofMean;
    }

    /** Returns the first guess of f, given its prior mean. */
    double start(double y, double mean);

    /** Returns the Gaussian observation that stands in for y. */
    PseudoObservation pseudoObservation(double y, double f, double v);

    /** Returns whether the pseudo-observation depends on v, which costs a step about as much again. */
    boolean needsVariances();

    /** Returns how far a step that proposes to move f may go. */
    double limit(double y, double from, double proposed);

    /** Returns the row's term of the log evidence, given the noise of its pseudo-observation. */
    double evidence(double y, double f, double v, double noise);

    /** Returns t, the derivative of the log evidence by f at the mode. It is not 0 where the noise follows f. */
    double pull(double y, double f, double v);

    /** Returns the law's own parameters: none, or its noise, or its noise and its shape. */
    default double[] parameters() {
        return new double[0];
    }

    default ObservationLaw withParameters(double[] values) {
        return this;
    }

    /**
     * Adds the row's part of the derivatives of the log evidence by the logarithms of the parameters.
     *
     * @param response how much the evidence gains, through the mode, for each unit of the row's slope
     */
    default void addGradient(double y, double f, double v, double response, double[] gradient) {}

    record PseudoObservation(double target, double noise) {}
}
