package org.covsketch.mcmc.internal;

import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.covsketch.inverse.Interval;

/**
 * A density of one variable whose costly part is evaluated at a few points and interpolated between them.
 *
 * <p>Three points give a slope and a curvature. Each further point goes where the interpolation's error, weighted by the
 * density, is greatest. That one rule climbs to the mode, spaces the points by its width, and follows a long tail.
 */
final class TracedDensity {
    /** A limit of extrapolation where the density is above this share of the peak's gets a point. */
    private static final double OPEN_EDGE = 1e-3;

    /** Nothing is sought beyond an outer point this many nats below the best, however a cubic may turn up there. */
    private static final double HOPELESS = 12;

    /** A guess at an error is not believed beyond this many nats, or the far tails would take every point. */
    private static final double LARGEST_ERROR = 4;

    /** A new point keeps this share of its gap from either end, since close points magnify rounding. */
    private static final double MARGIN = 1.0 / 16;

    private final Interval bounds;
    private final LogDensity logDensity;
    private final Interpolant parts;
    private final double[] breaks;
    private final DensityTable table;

    /** For each gap between the breaks, its part of the error. */
    private final double[] errors;

    private TracedDensity(Interval bounds, SortedMap<Double, double[]> known, LogDensity logDensity) {
        this.bounds = bounds;
        this.logDensity = logDensity;
        parts = new Interpolant(known);
        breaks = parts.breaks(worthExtrapolating(known));
        table = new DensityTable(breaks, x -> logDensity.at(x, partsAt(x)));
        errors = IntStream.range(1, breaks.length)
                .mapToDouble(i -> table.integral(breaks[i - 1], breaks[i], this::errorAt))
                .toArray();
    }

    /**
     * Adds points until the density is known well enough.
     *
     * @param step the distance from the start to the next two points
     * @param costly is called once for each point
     */
    static TracedDensity trace(
            Interval bounds,
            double start,
            double step,
            DoubleFunction<double[]> costly,
            LogDensity logDensity,
            Resolution resolution) {
        var known = new TreeMap<Double, double[]>();
        for (double x : firstPoints(bounds, start, step)) {
            known.put(x, costly.apply(x));
        }
        while (true) {
            var density = new TracedDensity(bounds, known, logDensity);
            OptionalDouble next = density.next(resolution.tolerance(density.table.logTotal()));
            if (next.isEmpty() || known.size() >= resolution.mostPoints() || known.containsKey(next.getAsDouble())) {
                return density;
            }
            known.put(next.getAsDouble(), costly.apply(next.getAsDouble()));
        }
    }

    /** Interpolates the costly part. */
    double[] partsAt(double x) {
        return parts.near(x).at(x);
    }

    DensityTable table() {
        return table;
    }

    /** Estimates the mean relative error of the density. */
    double error() {
        return Arrays.stream(errors).sum();
    }

    private static double[] firstPoints(Interval bounds, double start, double step) {
        double centre = Math.max(bounds.lower() + step, Math.min(start, bounds.upper() - step));
        return new double[] {centre, centre + step, centre - step};
    }

    private Interval worthExtrapolating(SortedMap<Double, double[]> known) {
        double[] heights = known.entrySet().stream()
                .mapToDouble(point -> logDensity.at(point.getKey(), point.getValue()))
                .toArray();
        double least = Arrays.stream(heights).max().orElseThrow() - HOPELESS;
        return new Interval(
                heights[0] < least ? known.firstKey() : bounds.lower(),
                heights[heights.length - 1] < least ? known.lastKey() : bounds.upper());
    }

    private OptionalDouble next(double tolerance) {
        double lowest = breaks[0], highest = breaks[breaks.length - 1];
        double lower = lowest > bounds.lower() ? table.lowerEdge() : 0;
        double upper = highest < bounds.upper() ? table.upperEdge() : 0;
        if (Math.max(lower, upper) > OPEN_EDGE) {
            return OptionalDouble.of(lower > upper ? lowest : highest);
        }
        return error() > tolerance ? OptionalDouble.of(centreOfWorstError()) : OptionalDouble.empty();
    }

    private double centreOfWorstError() {
        int worst = IntStream.range(0, errors.length)
                .reduce((i, j) -> errors[j] > errors[i] ? j : i)
                .orElseThrow();
        double from = breaks[worst], to = breaks[worst + 1];
        double centre = table.integral(from, to, x -> errorAt(x) * x) / errors[worst];
        double margin = MARGIN * (to - from);
        return Math.clamp(centre, from + margin, to - margin);
    }

    private double errorAt(double x) {
        double nats = Math.abs(logDensity.at(x, parts.near(x).withErrorAt(x)) - logDensity.at(x, partsAt(x)));
        return Math.expm1(nats < LARGEST_ERROR ? nats : LARGEST_ERROR);
    }

    /** The log density, up to a constant, given its costly parts. What it adds to them, such as a prior, is exact. */
    @FunctionalInterface
    interface LogDensity {
        double at(double x, double[] parts);
    }

    /**
     * How closely to trace a density.
     *
     * @param error the mean relative error to aim for
     * @param rival the log integral of a density that this one will be mixed with
     */
    record Resolution(double error, int mostPoints, double rival) {
        /** Few rows give a wide posterior of any shape, and cheap points. Many give a nearly normal one, and dear points. */
        static Resolution forRows(int rows) {
            return new Resolution(
                    Math.clamp(2e-5 * rows, 0.002, 0.1), rows <= 1000 ? 30 : 10, Double.NEGATIVE_INFINITY);
        }

        Resolution beside(double logTotal) {
            return new Resolution(error, mostPoints, logTotal);
        }

        /** A density far below its rival adds little to the mixture. */
        double tolerance(double logTotal) {
            return error * (1 + Math.max(0, rival - logTotal));
        }
    }
}
