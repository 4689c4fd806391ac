package org.covsketch.cli.table;

import java.util.Arrays;
import java.util.OptionalLong;
import java.util.stream.DoubleStream;

/** Finds a number such as −200 or 9999 that seems to stand for a missing value. */
final class Sentinel {
    private static final int FEWEST_REPEATS = 3;
    private static final double SMALLEST = 99;

    private Sentinel() {}

    /** Returns a repeated integer extreme that is further from the rest than their range, or is the only negative. */
    static OptionalLong find(double[] values, int size) {
        double least = Double.POSITIVE_INFINITY;
        double most = Double.NEGATIVE_INFINITY;
        for (int i = 0; i < size; i++) {
            least = values[i] < least ? values[i] : least;
            most = values[i] > most ? values[i] : most;
        }
        return DoubleStream.of(least, most)
                .filter(extreme -> Math.abs(extreme) >= SMALLEST && extreme == Math.rint(extreme))
                .filter(extreme -> standsApart(values, size, extreme))
                .mapToLong(extreme -> (long) extreme)
                .findFirst();
    }

    private static boolean standsApart(double[] values, int size, double extreme) {
        var others = Arrays.stream(values, 0, size)
                .filter(value -> value < extreme || value > extreme)
                .summaryStatistics();
        double spread = others.getMax() - others.getMin();
        double gap = Math.max(others.getMin() - extreme, extreme - others.getMax());
        return spread > 0
                && (gap > 2 * spread || (extreme < 0 && others.getMin() >= 0))
                && Arrays.stream(values, 0, size)
                                .filter(value -> value == extreme)
                                .count()
                        >= FEWEST_REPEATS;
    }
}
