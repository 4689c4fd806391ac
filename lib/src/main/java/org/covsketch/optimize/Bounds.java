package org.covsketch.optimize;

import java.util.Arrays;
import org.covsketch.support.Check;

/** A lower and an upper limit for each variable. Limits may be infinite, or equal to hold a variable still. */
public final class Bounds {
    private final double[] lower;
    private final double[] upper;

    public Bounds(double[] lower, double[] upper) {
        Check.that(lower.length == upper.length, "lower has %s entries and upper %s", lower.length, upper.length);
        for (int i = 0; i < lower.length; i++) {
            Check.that(lower[i] <= upper[i], "lower[%s] is %s, above the upper bound %s", i, lower[i], upper[i]);
        }
        this.lower = lower.clone();
        this.upper = upper.clone();
    }

    public static Bounds none(int variables) {
        double[] lower = new double[variables];
        double[] upper = new double[variables];
        Arrays.fill(lower, Double.NEGATIVE_INFINITY);
        Arrays.fill(upper, Double.POSITIVE_INFINITY);
        return new Bounds(lower, upper);
    }

    public int size() {
        return lower.length;
    }

    public double lower(int variable) {
        return lower[variable];
    }

    public double upper(int variable) {
        return upper[variable];
    }

    /** Returns the nearest point within the bounds. */
    public double[] clamp(double[] point) {
        double[] clamped = new double[point.length];
        Arrays.setAll(clamped, i -> Math.min(upper[i], Math.max(lower[i], point[i])));
        return clamped;
    }

    /** Tells whether a variable at this value cannot move in this direction. */
    boolean blocks(int variable, double value, double direction) {
        return (direction <= 0 && value <= lower[variable]) || (direction >= 0 && value >= upper[variable]);
    }
}
