package org.covsketch.gp.learn;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.covsketch.gp.Prior;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.Parameter;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.optimize.Bounds;
import org.covsketch.optimize.Objective;

/**
 * The models that learning chooses among, as points: one coordinate for each parameter of the kernel, then the noise.
 *
 * <p>The mean is never a coordinate, since its best value has a closed form. So has the overall variance, if it scales
 * the whole covariance. It is then <em>profiled</em>, and the last coordinate is the noise relative to it.
 */
record Space(Kernel template, List<SearchAxis> axes, boolean profiled) {

    /** Lays out the space around a kernel, whose values it contains. */
    static Space of(Kernel given, Prior prior, Scales scales) {
        Kernel template = Kernels.withoutWhite(given);
        boolean holdsNoise = Kernels.holdsNoise(given);
        boolean needsVariance = Kernels.needsVariance(template);
        boolean profiled = needsVariance && !holdsNoise && prior.rowNoise().isEmpty();
        if (needsVariance && !profiled) {
            template = template.times(scales.targetVariance() / scales.level(template));
        }
        double signal = profiled ? scales.level(template) : scales.targetVariance();
        List<Parameter> parameters = template.parameters();
        List<Parameter> balanced = scales.balance(template, signal).parameters();
        List<SearchAxis> axes = new ArrayList<>();
        for (int p = 0; p < parameters.size(); p++) {
            axes.add(SearchAxis.of(parameters.get(p), balanced.get(p).value(), scales));
        }
        axes.add(holdsNoise ? SearchAxis.held(statedNoise(given, prior)) : SearchAxis.ofNoise(signal));
        return new Space(template, List.copyOf(axes), profiled);
    }

    static double statedNoise(Kernel kernel, Prior prior) {
        return prior.noise().orElse(0) + Kernels.whiteVariance(kernel);
    }

    /** Returns the same space for a Matérn kernel of another smoothness. The template must be a Matérn kernel. */
    Space withSmoothness(double nu) {
        Kernel matern = Kernel.matern(
                nu,
                template.parameters().stream()
                        .filter(p -> p.kind() == Parameter.Kind.LENGTH)
                        .mapToDouble(Parameter::value)
                        .toArray());
        return new Space(profiled ? matern : matern.times(1), axes, profiled);
    }

    int noiseIndex() {
        return axes.size() - 1;
    }

    /** Returns the coordinates of the lengths that may change. */
    int[] lengthIndices() {
        List<Parameter> parameters = template.parameters();
        return IntStream.range(0, parameters.size())
                .filter(p -> parameters.get(p).kind() == Parameter.Kind.LENGTH
                        && !axes.get(p).isHeld())
                .toArray();
    }

    Bounds bounds() {
        return new Bounds(
                axes.stream().mapToDouble(axis -> axis.coordinate(axis.least())).toArray(),
                axes.stream()
                        .mapToDouble(axis -> axis.coordinate(axis.greatest()))
                        .toArray());
    }

    Kernel kernel(double[] point) {
        return template.withParameters(IntStream.range(0, noiseIndex())
                .mapToDouble(p -> axes.get(p).value(point[p]))
                .toArray());
    }

    double noise(double[] point) {
        return axes.getLast().value(point[noiseIndex()]);
    }

    /** Returns the factor of kernel and noise: the best one if it is profiled, and otherwise 1. */
    double scale(MarginalLikelihood evidence, MarginalLikelihood.Sums sums) {
        return profiled ? sums.misfit() / evidence.rows() : 1;
    }

    /** Returns minus the log likelihood divided by the rows, or +∞. The division makes curvatures comparable. */
    double loss(MarginalLikelihood evidence, MarginalLikelihood.Sums sums) {
        double loss = sums.loss(evidence.rows(), scale(evidence, sums)) / evidence.rows();
        return Double.isFinite(loss) ? loss : Double.POSITIVE_INFINITY;
    }

    double loss(MarginalLikelihood evidence, double[] point) {
        return loss(evidence, evidence.factor(kernel(point), noise(point)));
    }

    /** At the best mean and scale the loss is stationary in both, so the gradient may treat them as constants. */
    Objective objective(MarginalLikelihood evidence) {
        return (point, gradient) -> {
            Kernel kernel = kernel(point);
            MarginalLikelihood.Sums sums = evidence.factor(kernel, noise(point));
            double loss = loss(evidence, sums);
            if (Double.isFinite(loss)) {
                double[] byLogarithm = evidence.gradient(kernel, noise(point), sums.bestMean(), scale(evidence, sums));
                for (int p = 0; p < gradient.length; p++) {
                    gradient[p] = byLogarithm[p] / axes.get(p).stretch() / evidence.rows();
                }
            }
            return loss;
        };
    }
}
