package org.covsketch.optimize;

/** A smooth function to minimise. */
@FunctionalInterface
public interface Objective {
    /**
     * Returns the value at a point, which it must not change, and writes the gradient into an array of zeros. A value
     * or gradient that is not finite marks a point to step back from.
     */
    double evaluate(double[] point, double[] gradient);
}
