package org.covsketch.gp.family;

/** A law of numbers, and what it predicts when the latent value is normal with a given mean and standard deviation. */
public interface NumericLaw extends ObservationLaw {
    double mean(double mean, double sd);

    double deviation(double mean, double sd);

    /** Returns the probability that a new observation is at most y. */
    double cumulative(double y, double mean, double sd);

    /** Returns the least value that a new observation stays within with the given probability. */
    double quantile(double probability, double mean, double sd);

    /** Returns the log-density of a new observation, or for a count its log-probability. */
    double logPredictive(double y, double mean, double sd);
}
