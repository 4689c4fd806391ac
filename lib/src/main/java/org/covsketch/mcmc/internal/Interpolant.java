package org.covsketch.mcmc.internal;

import java.util.List;
import java.util.SortedMap;
import java.util.stream.IntStream;
import org.covsketch.inverse.Interval;

/** A function with several components, known at three or more points: a cubic in each gap between them. */
final class Interpolant {
    /** The ends are extrapolated by this many times the span of the outer three points, but no further than the next. */
    private static final double REACH = 1.5;

    private static final double FARTHEST = 3;

    private final double[] points;
    private final List<LocalCubic> cubics;

    Interpolant(SortedMap<Double, double[]> known) {
        points = known.keySet().stream().mapToDouble(x -> x).toArray();
        cubics = IntStream.range(1, points.length)
                .mapToObj(i -> LocalCubic.around((points[i - 1] + points[i]) / 2, known))
                .toList();
    }

    /** Returns the points in order, with the limit of extrapolation before and after them. */
    double[] breaks(Interval bounds) {
        int last = points.length - 1;
        double[] breaks = new double[points.length + 2];
        System.arraycopy(points, 0, breaks, 1, points.length);
        breaks[0] = Math.max(bounds.lower(), points[0] - reach(points[2] - points[0]));
        breaks[last + 2] = Math.min(bounds.upper(), points[last] + reach(points[last] - points[last - 2]));
        return breaks;
    }

    LocalCubic near(double x) {
        return cubics.get(Categorical.first(cubics.size(), gap -> points[gap + 1] > x));
    }

    private static double reach(double span) {
        return Math.min(REACH * span, FARTHEST);
    }
}
