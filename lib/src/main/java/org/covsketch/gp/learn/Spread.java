package org.covsketch.gp.learn;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Mean;

/**
 * The scales of a column, all 0 if it is constant. None depends on the column's offset.
 *
 * @param deviation the standard deviation
 * @param compact the standard deviation once wide gaps are closed: the size of a cluster, where there are distant ones
 * @param spacing the usual gap between neighbouring distinct values
 */
record Spread(double deviation, double compact, double spacing) {
    /** In a sample, a gap this many times the usual one separates clusters. */
    private static final double WIDE_GAP = 1000;

    /** Measures a column, sorting only the sampled rows. */
    static Spread of(double[] values, int[] sample) {
        double deviation = Mean.deviation(values);
        double[] sorted =
                Arrays.stream(sample).mapToDouble(row -> values[row]).sorted().toArray();
        double[] gaps = IntStream.range(1, sorted.length)
                .mapToDouble(i -> sorted[i] - sorted[i - 1])
                .toArray();
        double[] positive = Arrays.stream(gaps).filter(gap -> gap > 0).sorted().toArray();
        if (positive.length == 0) {
            return new Spread(deviation, deviation, deviation);
        }
        double usual = positive[(positive.length - 1) / 2];
        double[] closed = new double[sorted.length];
        for (int i = 0; i < gaps.length; i++) {
            closed[i + 1] = closed[i] + Math.min(gaps[i], WIDE_GAP * usual);
        }
        return new Spread(deviation, Mean.deviation(closed), usual * sample.length / values.length);
    }

    /** Measures a column of labels, any two of which are at a distance of 1. */
    static Spread ofLabels(double[] labels) {
        double deviation = Mean.deviationOfLabels(labels);
        return new Spread(deviation, deviation, deviation);
    }

    /** Measures places in km, and gives the longitude and the latitude an equal share each. */
    static Spread ofPlaces(Matrix coordinates, int[] sample) {
        Spread both = joint(IntStream.range(0, coordinates.columns())
                .mapToObj(k -> of(coordinates.column(k), sample))
                .toList());
        return new Spread(both.deviation / Math.sqrt(2), both.compact / Math.sqrt(2), both.spacing);
    }

    /** Returns the scales of the Euclidean distance over several columns. */
    static Spread joint(List<Spread> columns) {
        return columns.stream()
                .filter(Spread::varies)
                .reduce((a, b) -> new Spread(
                        Math.hypot(a.deviation, b.deviation),
                        Math.hypot(a.compact, b.compact),
                        Math.min(a.spacing, b.spacing)))
                .orElse(new Spread(0, 0, 0));
    }

    /** Returns how many equally common labels would have this deviation. */
    double effectiveLabels() {
        return 1 / (1 - 2 * deviation * deviation);
    }

    boolean varies() {
        return deviation > 0;
    }
}
