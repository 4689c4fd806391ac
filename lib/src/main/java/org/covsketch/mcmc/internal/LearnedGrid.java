package org.covsketch.mcmc.internal;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import org.covsketch.kernel.Kernel;
import org.covsketch.mcmc.internal.TracedDensity.Resolution;

/**
 * The posterior of the length, the variance and the noise, from factorisations on a grid that follows it. Each length has
 * a row of noise ratios of its own, because a longer length calls for a larger variance.
 */
final class LearnedGrid {
    /** The first steps are this over √n, which is a few of the posterior's standard deviations. */
    private static final double FIRST_STEP = 20;

    /** Within a row, a step is between these shares of the first. */
    private static final double LEAST_STEP = 0.2, GREATEST_STEP = 3;

    /** Along the posterior's ridge the ratio goes as the length to the power −2ν, and seldom more steeply than this. */
    private static final double STEEPEST_RIDGE = 10;

    /** A row this many nats below the best has next to no mass, and its ratios say little about those that have. */
    private static final double REMOTE = 8;

    private final KernelFamily family;
    private final VariancePriors priors;
    private final Function<Kernel, DoubleFunction<GridFactorization>> factorizations;
    private final Resolution resolution;
    private final LengthRow.Span firstSpan;
    private final TreeMap<Double, LengthRow> byLogLength = new TreeMap<>();
    private final TracedDensity lengths;

    /** The logarithms of the lengths whose rows the draws are interpolated from, in order. */
    private final double[] anchors;

    /**
     * Places the grid, starting from the learned kernel and ratio.
     *
     * @param factorizations factors a kernel with any ratio of noise to variance
     */
    LearnedGrid(
            KernelFamily family,
            double ratio,
            VariancePriors priors,
            Function<Kernel, DoubleFunction<GridFactorization>> factorizations) {
        this.family = family;
        this.priors = priors;
        this.factorizations = factorizations;
        resolution = Resolution.forRows(priors.rows());
        firstSpan = new LengthRow.Span(Math.log(ratio), Math.min(1, FIRST_STEP / Math.sqrt(priors.rows())));
        lengths = TracedDensity.trace(
                family.logLengths(),
                Math.log(family.length()),
                firstSpan.step(),
                logLength -> new double[] {addRow(logLength).logEvidence()},
                (logLength, parts) -> parts[0] + family.logPrior(logLength),
                resolution);
        anchors = anchors();
    }

    /** Returns the rows, shortest length first. */
    List<LengthRow> rows() {
        return byLogLength.values().stream().distinct().toList();
    }

    TracedDensity lengths() {
        return lengths;
    }

    /** Makes independent draws, without reading the data. */
    Supplier<Draw> sampler(RandomGenerator random) {
        DoubleUnaryOperator noiseAtRate = priors.noiseSampler(random);
        return () -> draw(random.nextDouble(), random.nextDouble(), noiseAtRate);
    }

    /** Between two rows, each quantile of the ratio moves in a line from one to the other. So does the rate there. */
    private Draw draw(double lengthShare, double ratioShare, DoubleUnaryOperator noiseAtRate) {
        double logLength = lengths.table().quantile(lengthShare);
        int gap = Categorical.first(anchors.length - 1, i -> anchors[i + 1] > logLength);
        double t = (logLength - anchors[gap]) / (anchors[gap + 1] - anchors[gap]);
        LengthRow shorter = row(anchors[gap]), longer = row(anchors[gap + 1]), nearest = t < 0.5 ? shorter : longer;
        double from = shorter.quantile(ratioShare), to = longer.quantile(ratioShare);
        double noise = noiseAtRate.applyAsDouble(Math.pow(shorter.rate(from), 1 - t) * Math.pow(longer.rate(to), t));
        return new Draw(
                Math.exp(logLength),
                noise / Math.exp(from + t * (to - from)),
                noise,
                nearest.nearest(t < 0.5 ? from : to));
    }

    /** Takes the two likeliest rows, and all others that are not remote. */
    private double[] anchors() {
        ToDoubleFunction<Double> height = logLength -> row(logLength).logEvidence() + family.logPrior(logLength);
        double[] heights =
                byLogLength.keySet().stream().mapToDouble(height).sorted().toArray();
        double least = Math.min(heights[heights.length - 1] - REMOTE, heights[heights.length - 2]);
        return byLogLength.keySet().stream()
                .filter(logLength -> height.applyAsDouble(logLength) >= least)
                .mapToDouble(x -> x)
                .toArray();
    }

    private LengthRow row(double logLength) {
        return Objects.requireNonNull(byLogLength.get(logLength));
    }

    private LengthRow addRow(double logLength) {
        double best = byLogLength.values().stream()
                .mapToDouble(LengthRow::logEvidence)
                .reduce(Double.NEGATIVE_INFINITY, Math::max);
        // Without a free length, every row would be the first again.
        LengthRow row = !family.hasLengths() && !byLogLength.isEmpty()
                ? row(byLogLength.firstKey())
                : LengthRow.trace(
                        factorizations.apply(family.at(logLength)), guess(logLength), priors, resolution.beside(best));
        byLogLength.put(logLength, row);
        return row;
    }

    /** Continues the line through the two nearest rows. */
    private LengthRow.Span guess(double logLength) {
        List<Map.Entry<Double, LengthRow.Span>> nearest = byLogLength.entrySet().stream()
                .sorted(Comparator.comparingDouble(row -> Math.abs(row.getKey() - logLength)))
                .limit(2)
                .map(row -> Map.entry(row.getKey(), row.getValue().span()))
                .toList();
        if (nearest.isEmpty()) {
            return firstSpan;
        }
        LengthRow.Span near = nearest.getFirst().getValue(),
                far = nearest.getLast().getValue();
        if (nearest.size() == 1) {
            return new LengthRow.Span(near.centre(), firstSpan.step());
        }
        double slope = (far.centre() - near.centre())
                / (nearest.getLast().getKey() - nearest.getFirst().getKey());
        return new LengthRow.Span(
                near.centre()
                        + Math.clamp(slope, -STEEPEST_RIDGE, STEEPEST_RIDGE)
                                * (logLength - nearest.getFirst().getKey()),
                Math.clamp(near.step(), LEAST_STEP * firstSpan.step(), GREATEST_STEP * firstSpan.step()));
    }

    /** One draw, with the nearest point of the grid. */
    record Draw(double length, double variance, double noise, GridFactorization nearest) {}
}
