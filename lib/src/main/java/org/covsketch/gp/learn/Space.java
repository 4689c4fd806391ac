package org.covsketch.gp.learn;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.covsketch.gp.Prior;
import org.covsketch.gp.likelihood.Information;
import org.covsketch.gp.likelihood.Sums;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.Parameter;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.kernel.internal.Rewrites;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.optimize.Bounds;

/**
 * The models that learning chooses among, as points: one coordinate for each parameter of the kernel, then the noise, then any that a family adds.
 *
 * <p>A regression's mean is never a coordinate, since its best value has a closed form. So has the overall variance, if it scales
 * the whole covariance. It is then <em>profiled</em>: the first variance is held, and the other variances and the noise
 * are relative to it.
 */
final class Space {
    /**
     * A periodic kernel of this length is all but a sinusoid plus a constant. A longer one only trades the length against
     * the variance, until the constant dwarfs the data and every solve is ill-conditioned.
     */
    private static final double SMOOTHEST_SEASON = 2;

    private final Kernel template;
    private final List<Parameter> parameters;
    private final List<SearchAxis> axes;
    private final boolean profiled;
    private final Scales scales;
    private final Bounds bounds;
    private final int[] lengthIndices;

    private Space(Kernel template, List<SearchAxis> axes, boolean profiled, Scales scales) {
        this.template = template;
        this.axes = List.copyOf(axes);
        this.profiled = profiled;
        this.scales = scales;
        parameters = template.parameters();
        bounds = new Bounds(
                axes.stream().mapToDouble(axis -> axis.coordinate(axis.least())).toArray(),
                axes.stream()
                        .mapToDouble(axis -> axis.coordinate(axis.greatest()))
                        .toArray());
        lengthIndices = IntStream.range(0, parameters.size())
                .filter(p -> parameters.get(p).kind() == Parameter.Kind.LENGTH
                        && !axes.get(p).isHeld())
                .toArray();
    }

    /** Lays out the space around a kernel, whose values it contains. */
    static Space of(Kernel given, Prior prior, Scales scales) {
        Kernel bare = Kernels.withoutWhite(given);
        boolean holdsNoise = Kernels.holdsNoise(given);
        boolean profiled = variances(bare) == 0
                && Kernels.needsVariance(bare)
                && variances(Rewrites.withVariances(bare, 1)) == 1
                && !holdsNoise
                && prior.rowNoise().isEmpty();
        Kernel template = Rewrites.withVariances(bare, profiled ? 1 : scales.targetVariance() / scales.level(bare));
        double signal = profiled ? scales.level(template) : scales.targetVariance();
        List<Parameter> balanced = scales.balance(template, signal).parameters();
        return laidOut(
                template,
                p -> balanced.get(p).value(),
                holdsNoise ? SearchAxis.held(statedNoise(given, prior)) : SearchAxis.ofNoise(signal),
                profiled,
                scales);
    }

    /** Returns a space like this one for a sum of terms that each begin with their variance. */
    Space around(Kernel sum) {
        double signal = profiled ? sum.parameters().getFirst().value() : scales.targetVariance();
        Space space = laidOut(sum, _ -> signal, profiled ? SearchAxis.ofNoise(signal) : noiseAxis(), profiled, scales);
        List<SearchAxis> limited = IntStream.range(0, space.axes.size())
                .mapToObj(p -> p < space.noiseIndex() && isSeasonShape(space.parameters.get(p))
                        ? space.axes.get(p).atMost(SMOOTHEST_SEASON)
                        : space.axes.get(p))
                .toList();
        return new Space(sum, limited, profiled, scales);
    }

    /** Returns the space with no profiled scale, and with these axes after the kernel's: the noise's, and any others. */
    Space ending(SearchAxis... last) {
        return new Space(
                template,
                Stream.concat(axes.stream().limit(noiseIndex()), Stream.of(last))
                        .toList(),
                false,
                scales);
    }

    private static Space laidOut(
            Kernel template, IntToDoubleFunction usualVariance, SearchAxis noise, boolean profiled, Scales scales) {
        List<Parameter> parameters = template.parameters();
        List<SearchAxis> axes = new ArrayList<>();
        for (int p = 0; p < parameters.size(); p++) {
            double value = parameters.get(p).value();
            if (profiled && p == 0) {
                axes.add(SearchAxis.held(value));
            } else if (isAngle(parameters.get(p))) {
                boolean followsLengths = p >= 2
                        && parameters.subList(p - 2, p).stream().allMatch(q -> q.kind() == Parameter.Kind.LENGTH);
                axes.add(SearchAxis.ofAngle(
                        value,
                        followsLengths
                                ? parameters.get(p - 1).value()
                                        / parameters.get(p - 2).value()
                                : 1));
            } else {
                axes.add(SearchAxis.of(parameters.get(p), usualVariance.applyAsDouble(p), scales));
            }
        }
        axes.add(noise);
        return new Space(template, axes, profiled, scales);
    }

    private static boolean isSeasonShape(Parameter parameter) {
        return parameter.kind() == Parameter.Kind.SHAPE && parameter.name().equals("length");
    }

    static boolean isAngle(Parameter parameter) {
        return parameter.kind() == Parameter.Kind.SHAPE && parameter.name().equals("angle");
    }

    private static long variances(Kernel kernel) {
        return kernel.parameters().stream()
                .filter(p -> p.kind() == Parameter.Kind.VARIANCE)
                .count();
    }

    static double statedNoise(Kernel kernel, Prior prior) {
        return prior.noise().orElse(0) + Kernels.whiteVariance(kernel);
    }

    Kernel template() {
        return template;
    }

    List<Parameter> parameters() {
        return parameters;
    }

    SearchAxis axis(int coordinate) {
        return axes.get(coordinate);
    }

    SearchAxis noiseAxis() {
        return axes.get(noiseIndex());
    }

    int noiseIndex() {
        return parameters.size();
    }

    /** Returns the coordinates of the lengths that may change, not a copy. */
    int[] lengthIndices() {
        return lengthIndices;
    }

    boolean profiled() {
        return profiled;
    }

    Scales scales() {
        return scales;
    }

    Bounds bounds() {
        return bounds;
    }

    /** Returns the number of coordinates that may change. */
    int freedom() {
        return (int) axes.stream().filter(axis -> !axis.isHeld()).count();
    }

    /** Returns the nearest point to the template with this noise. */
    double[] point(double noise) {
        double[] point = new double[axes.size()];
        for (int p = 0; p <= noiseIndex(); p++) {
            point[p] =
                    axes.get(p).coordinate(p < noiseIndex() ? parameters.get(p).value() : noise);
        }
        return point;
    }

    Kernel kernel(double[] point) {
        return template.withParameters(IntStream.range(0, noiseIndex())
                .mapToDouble(p -> axes.get(p).value(point[p]))
                .toArray());
    }

    double noise(double[] point) {
        return noiseAxis().value(point[noiseIndex()]);
    }

    /** Returns the factor of kernel and noise: the best one if it is profiled, and otherwise 1. */
    double scale(Sums sums) {
        return profiled ? sums.bestScales()[0] : 1;
    }

    /** Adds a multiple of some derivatives by the logarithms of the values to those by the coordinates. */
    void addSlopes(double factor, double[] byLogarithm, double[] gradient) {
        for (int p = 0; p < byLogarithm.length; p++) {
            gradient[p] += factor * byLogarithm[p] / axes.get(p).stretch();
        }
    }

    /** Returns the expected Hessian of a regression's loss, less what a profiled scale takes up. */
    Matrix curvature(Information information, double[] point) {
        Matrix all = information.at(kernel(point), noise(point)), own = Matrix.zeros(point.length, point.length);
        int last = noiseIndex() + 1;
        for (int j = 0; j < last; j++) {
            for (int i = 0; i < last; i++) {
                double shared = profiled && all.get(last, last) > 0
                        ? all.get(i, last) * all.get(last, j) / all.get(last, last)
                        : 0;
                own.set(
                        i,
                        j,
                        (all.get(i, j) - shared)
                                / (axes.get(i).stretch() * axes.get(j).stretch()));
            }
        }
        return own;
    }

    /** Returns the penalty for each row, and writes its gradient. */
    double penalty(double[] point, double[] gradient) {
        double penalty = Penalty.add(scales, lengthIndices(), noiseIndex(), point, gradient);
        Dense.scale(1.0 / scales.rows(), Matrix.wrap(gradient));
        return penalty / scales.rows();
    }
}
