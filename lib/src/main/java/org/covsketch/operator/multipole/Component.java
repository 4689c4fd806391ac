package org.covsketch.operator.multipole;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.internal.Summand;
import org.covsketch.kernel.internal.Summand.Cycle;
import org.covsketch.kernel.internal.Summand.DotProduct;
import org.covsketch.kernel.internal.Summand.Opaque;
import org.covsketch.matrix.Matrix;
import org.covsketch.simd.ArrayLoops;

/**
 * One term of a kernel, as scale · Σ φ(x) s(x − y) φ(y). Each feature φ is a product of one function from each factor.
 * Without a stationary kernel s the term has low rank, and needs no tree.
 */
record Component(double scale, List<Features> factors, Optional<StationaryKernel> stationary) {
    private static final int MOST_FEATURES = 4096;

    /** Over this many periods of length 1, the samples of a series cannot miss a peak, and a tree beats harmonics. */
    private static final double PERIODS_IN_A_TREE = 16;

    /**
     * Returns the terms of a kernel, apart from white noise.
     *
     * @param accuracy the share of a term's variance that its harmonics may leave out
     * @throws org.covsketch.InvalidInputException if a term does not have this form
     */
    static List<Component> of(Kernel kernel, Matrix points, double accuracy) {
        return Summand.of(kernel, points.columns()).stream()
                .map(summand -> of(summand, points, accuracy))
                .toList();
    }

    private static Component of(Summand summand, Matrix points, double accuracy) {
        List<Features> factors = new ArrayList<>();
        List<Opaque> stationary = new ArrayList<>();
        List<Cycle> cycles = new ArrayList<>();
        for (Summand.Multiplicand factor : summand.factors()) {
            switch (factor) {
                case DotProduct dot -> factors.add(new LinearFeatures(dot.offset(), dot.inputs(), dot.standard()));
                case Cycle cycle -> cycles.add(cycle);
                case Opaque opaque -> {
                    stationary.add(opaque);
                    Suitability.require(
                            opaque.kernel().isStationary(), opaque.kernel(), "it does not declare itself stationary");
                    Suitability.require(fitsTree(stationary), opaque.kernel(), "its term has more than three inputs");
                }
            }
        }
        int waves = cycles.stream().mapToInt(cycle -> cycle.inputs().size()).sum();
        for (Cycle cycle : cycles) {
            var opaque = new Opaque(cycle.kernel(), cycle.inputs());
            if (cycle.kernel().isStationary() && spansFewPeriods(cycle, points) && fitsTree(with(stationary, opaque))) {
                stationary.add(opaque);
                continue;
            }
            Suitability.require(
                    Harmonics.enough(cycle.length()) <= MOST_FEATURES, cycle.kernel(), "its peaks are too narrow");
            for (int input : cycle.inputs()) {
                factors.add(new Harmonics(input, cycle.length(), cycle.period(), cycle.clock(), accuracy / waves));
            }
            Suitability.require(product(factors) <= MOST_FEATURES, cycle.kernel(), "its term has too many harmonics");
        }
        return new Component(
                summand.scale(),
                List.copyOf(factors),
                stationary.isEmpty() ? Optional.empty() : Optional.of(StationaryKernel.of(stationary)));
    }

    int featureCount() {
        return Math.toIntExact((long) product(factors));
    }

    /** Returns one feature times one column of X. The features of the first column are counted first. */
    double[] weights(int index, Matrix points, Matrix x) {
        return timesFeature(index % featureCount(), points, x.column(index / featureCount()));
    }

    /** Adds to Y what the term makes of the field of those {@link #weights} at some points. The field is spoiled. */
    void addField(int index, Matrix points, double[] field, Matrix y) {
        timesFeature(index % featureCount(), points, field);
        ArrayLoops.INSTANCE.axpy(scale, field, 0, y.data(), y.index(0, index / featureCount()), field.length);
    }

    private double[] timesFeature(int feature, Matrix points, double[] values) {
        for (Features factor : factors) {
            factor.multiply(feature % factor.count(), points, values);
            feature /= factor.count();
        }
        return values;
    }

    private static double product(List<Features> factors) {
        return factors.stream().mapToDouble(Features::count).reduce(1, (a, b) -> a * b);
    }

    private static List<Opaque> with(List<Opaque> factors, Opaque another) {
        return Stream.concat(factors.stream(), Stream.of(another)).toList();
    }

    private static boolean fitsTree(List<Opaque> factors) {
        return StationaryKernel.inputsOf(factors).size() <= StationaryKernel.MOST_INPUTS;
    }

    private static boolean spansFewPeriods(Cycle cycle, Matrix points) {
        double widest = PERIODS_IN_A_TREE * cycle.period() * Math.min(1, cycle.length());
        return cycle.inputs().stream()
                .map(input -> Arrays.stream(points.column(input)).summaryStatistics())
                .allMatch(range -> range.getMax() - range.getMin() <= widest);
    }
}
