package org.covsketch.support;

import java.util.Arrays;

/** An estimate from independent draws, and the sample moments behind it. */
public record Mean(double value, double standardError) {
    public static Mean of(double[] draws) {
        return new Mean(average(draws), deviation(draws) / Math.sqrt(draws.length - 1));
    }

    /** Subtracts the first value before summing, so that the average of equal values is exact. */
    public static double average(double[] values) {
        return values[0] + Arrays.stream(values).map(value -> value - values[0]).sum() / values.length;
    }

    /** Returns the mean square about a centre. */
    public static double square(double[] values, double centre) {
        return Arrays.stream(values).map(value -> Math.pow(value - centre, 2)).sum() / values.length;
    }

    /** Returns the root mean square about the average, which is exactly 0 for equal values. */
    public static double deviation(double[] values) {
        return Math.sqrt(square(values, average(values)));
    }
}
