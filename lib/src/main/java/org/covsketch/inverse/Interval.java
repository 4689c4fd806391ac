package org.covsketch.inverse;

/**
 * A range of numbers, its ends included.
 *
 * @param lower the lower end
 * @param upper the upper end
 */
public record Interval(double lower, double upper) {
    /** Returns the distance between the ends. */
    public double width() {
        return upper - lower;
    }

    /** Returns whether the value lies in the range. */
    public boolean contains(double value) {
        return lower <= value && value <= upper;
    }
}
