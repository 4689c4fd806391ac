package org.covsketch.inverse;

/**
 * A number that was either measured or estimated from random draws.
 *
 * @param value the number
 * @param standardError that of an estimate, which is positive; 0 for a measurement
 */
public record Estimate(double value, double standardError) {
    /** Returns whether the value was measured, and so errs by rounding alone. */
    public boolean isExact() {
        return standardError == 0;
    }
}
