package org.covsketch.mcmc.internal;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import org.covsketch.inverse.Interval;
import org.covsketch.kernel.Kernel;
import org.covsketch.mcmc.internal.TracedDensity.Resolution;

/**
 * The grid's points at one length, and the posterior there of x = log(noise / variance).
 *
 * @param points in order of x
 */
record LengthRow(List<GridFactorization> points, TracedDensity density, VariancePriors priors) {
    /** A smaller ratio would be lost in the rounding of K. */
    static final double LEAST_RATIO = 1e-11;

    private static final Interval BOUNDS = new Interval(Math.log(LEAST_RATIO), -Math.log(LEAST_RATIO));

    /** Traces the posterior, from a guess at where it lies. */
    static LengthRow trace(
            DoubleFunction<GridFactorization> atRatio, Span guess, VariancePriors priors, Resolution resolution) {
        var points = new TreeMap<Double, GridFactorization>();
        TracedDensity density = TracedDensity.trace(
                BOUNDS,
                guess.centre,
                guess.step,
                x -> points.computeIfAbsent(x, _ -> atRatio.apply(Math.exp(x))).parts(),
                (x, parts) -> value(priors, x, parts).log(),
                resolution);
        return new LengthRow(List.copyOf(points.values()), density, priors);
    }

    Kernel kernel() {
        return points.getFirst().kernel();
    }

    /** Adds up the shares of this row's points. */
    double share(Map<GridFactorization, Double> shares) {
        return points.stream()
                .mapToDouble(point -> shares.getOrDefault(point, 0.0))
                .sum();
    }

    /** Returns the log likelihood of this length, up to a constant. */
    double logEvidence() {
        return density.table().logTotal();
    }

    /** Returns the rate of the Gamma law of 1/noise. */
    double rate(double x) {
        return value(priors, x, density.partsAt(x)).rate();
    }

    /** Returns the variance that goes with one of the points. */
    double variance(GridFactorization point) {
        return priors.usualNoise(rate(Math.log(point.ratio()))) / point.ratio();
    }

    /** Returns where the posterior lies: its middle, and the distance from there to the ends of its central 90%. */
    Span span() {
        double lower = quantile(0.05), upper = quantile(0.95);
        return new Span((lower + upper) / 2, (upper - lower) / 2);
    }

    double quantile(double share) {
        return density.table().quantile(share);
    }

    GridFactorization nearest(double x) {
        return Collections.min(points, Comparator.comparingDouble(point -> Math.abs(Math.log(point.ratio()) - x)));
    }

    /** The priors take M = C / ratio. */
    private static VariancePriors.Value value(VariancePriors priors, double x, double[] parts) {
        return priors.at(-x, parts[0] - priors.rows() * x, Math.exp(parts[1] + x));
    }

    /** A value of x, and a distance from it. */
    record Span(double centre, double step) {}
}
