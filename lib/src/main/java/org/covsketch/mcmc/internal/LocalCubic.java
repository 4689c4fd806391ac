package org.covsketch.mcmc.internal;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;

/** Newton's polynomial through three or four points of a function with several components, and a guess at its error. */
final class LocalCubic {
    private static final int MOST_POINTS = 4;

    /** In logarithms of the parameters, each derivative of a log likelihood is up to about this many times the last. */
    private static final double DERIVATIVE_GROWTH = 2;

    private final double[] places;
    private final int points;

    /** For each component, its divided differences. The last is the first that the polynomial leaves out. */
    private final double[][] differences;

    private LocalCubic(double[] places, List<double[]> values) {
        this.places = places;
        points = Math.min(MOST_POINTS, places.length);
        differences = new double[values.getFirst().length][points + 1];
        for (int component = 0; component < differences.length; component++) {
            double[] table = differences[component];
            for (int i = 0; i < places.length; i++) {
                table[i] = values.get(i)[component];
            }
            for (int order = 1; order < places.length; order++) {
                for (int i = places.length - 1; i >= order; i--) {
                    table[i] = (table[i] - table[i - 1]) / (places[i] - places[i - order]);
                }
            }
            if (places.length == points) {
                table[points] = table[points - 1] * DERIVATIVE_GROWTH / points;
            }
        }
    }

    /** Takes the four known points nearest to a place, and a fifth to measure the error. There must be at least three. */
    static LocalCubic around(double place, SortedMap<Double, double[]> known) {
        List<Map.Entry<Double, double[]>> nearest = known.entrySet().stream()
                .sorted(Comparator.comparingDouble(point -> Math.abs(point.getKey() - place)))
                .limit(MOST_POINTS + 1)
                .toList();
        return new LocalCubic(
                nearest.stream().mapToDouble(Map.Entry::getKey).toArray(),
                nearest.stream().map(Map.Entry::getValue).toList());
    }

    double[] at(double place) {
        return sum(place, points);
    }

    /** Returns the value with the first term that {@link #at} leaves out. */
    double[] withErrorAt(double place) {
        return sum(place, points + 1);
    }

    private double[] sum(double place, int terms) {
        double[] sums = new double[differences.length];
        for (int component = 0; component < sums.length; component++) {
            sums[component] = differences[component][terms - 1];
            for (int i = terms - 2; i >= 0; i--) {
                sums[component] = sums[component] * (place - places[i]) + differences[component][i];
            }
        }
        return sums;
    }
}
