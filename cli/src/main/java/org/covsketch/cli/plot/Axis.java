package org.covsketch.cli.plot;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;
import org.covsketch.support.Check;

/** An input's name, and {@code count} evenly spaced values at which to predict for a picture. */
public record Axis(String name, double from, double to, int count) {
    public Axis {
        Check.that(Check.finite("from", from) < Check.finite("to", to), "from must be below to");
        Check.atLeast("count", count, 2);
    }

    /** Returns the axis from the least of the values to the greatest, widened if they are nearly equal. */
    public static Axis spanning(String name, double[] values, int count) {
        Check.atLeast("the number of values", values.length, 1);
        DoubleSummaryStatistics range = Arrays.stream(values).summaryStatistics();
        double size = Math.abs(range.getMax());
        double margin = range.getMax() - range.getMin() > 1e-12 * size ? 0 : size == 0 ? 1 : size / 100;
        return new Axis(name, range.getMin() - margin, range.getMax() + margin, count);
    }

    public double[] values() {
        return IntStream.range(0, count).mapToDouble(i -> from + i * step()).toArray();
    }

    /** Returns every pair of a value of this axis and one of the other, with this one's changing faster. */
    public double[][] by(Axis other) {
        double[] x = values(), y = other.values();
        return IntStream.range(0, count * other.count)
                .mapToObj(i -> new double[] {x[i % count], y[i / count]})
                .toArray(double[][]::new);
    }

    double step() {
        return (to - from) / (count - 1);
    }

    /** Returns whether a value is no farther from this range than half its length. */
    public boolean isNear(double value) {
        return Math.abs(value - (from + to) / 2) <= to - from;
    }
}
