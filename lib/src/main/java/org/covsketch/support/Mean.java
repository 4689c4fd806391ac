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

    /** Returns the standard deviation of labels, any two of which are 1 apart unless they are equal. */
    public static double deviationOfLabels(double[] labels) {
        double[] sorted =
                Arrays.stream(labels).map(label -> label + 0.0).sorted().toArray(); // −0 + 0 is 0
        double alike = 0;
        for (int first = 0, next = 1; next <= sorted.length; next++) {
            if (next == sorted.length || sorted[next] != sorted[first]) {
                alike += Math.pow((double) (next - first) / sorted.length, 2);
                first = next;
            }
        }
        return Math.sqrt(Math.max(0, 1 - alike) / 2);
    }
}
