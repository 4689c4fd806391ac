package org.covsketch.gp.learn;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.covsketch.NumericalException;
import org.covsketch.gp.Prior;
import org.covsketch.inverse.internal.WoodburyAccumulator;
import org.covsketch.inverse.internal.WoodburyFit;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.matrix.Matrix;
import org.covsketch.optimize.FisherScoring;
import org.covsketch.optimize.Minimum;
import org.covsketch.optimize.Objective;
import org.covsketch.support.Check;
import org.covsketch.support.Workers;

/**
 * Takes a kernel that was learned on a sample to the optimum of the likelihood of many more rows, which lie elsewhere in
 * {@link LikelihoodPart}s. Fisher scoring needs few evaluations, and each is two sums over the parts.
 *
 * @param conditionals how many the parts hold
 */
public record PooledLearner(Parts parts, long conditionals, Repeats repeats, long seed) {
    /** The size of the likelihood: that of the last stage on one machine. */
    public static final int NEIGHBORS = 31, KNOTS = 96;

    private static final double LONGEST_MOVE = 2;

    /** Descends from a kernel and a noise, until a step promises less than the tolerance for each conditional. */
    public Optimum maximize(Kernel kernel, double noise, Bearings sample, double tolerance, int evaluations) {
        Space space = sample.space(kernel, noise, seed);
        var information = new Information(
                parts.excerpt().conditionals(Matrix.zeros(0, sample.inputs.columns())), seed, Workers.common());
        var loss = new Loss(space);
        var scoring = new FisherScoring(evaluations, tolerance, LONGEST_MOVE);
        Function<double[], Minimum> descent = from -> scoring.minimize(
                loss, point -> curvature(space, information, point), from, space.bounds(), Double.POSITIVE_INFINITY);
        double[] start = space.point(noise);
        Minimum found = descent.apply(start);
        // More rows lie closer together, so a noise that served the sample may now be lost in rounding.
        while (!Double.isFinite(found.value()) && start[space.noiseIndex()] < 0) {
            start[space.noiseIndex()] += 2 * LONGEST_MOVE;
            loss.history.clear();
            found = descent.apply(start);
        }
        Check.numerically(
                Double.isFinite(found.value()),
                "kernel %s gives no finite likelihood on all the rows; it may not be positive definite, or need more noise than %s",
                kernel,
                noise);
        return new Optimum(
                space.kernel(found.point()),
                space.noise(found.point()),
                loss.bestMean,
                found.stop().converged(),
                List.copyOf(loss.history));
    }

    /** Each repeat adds ½ to the information about the logarithm of the noise. */
    private Matrix curvature(Space space, Information information, double[] point) {
        Matrix curvature = space.curvature(information, point);
        curvature.add(space.noiseIndex(), space.noiseIndex(), repeats.count / 2 / (double) conditionals);
        return curvature;
    }

    /** Minus the log likelihood for each conditional, without its constant. */
    final class Loss implements Objective {
        private final Space space;
        private final List<Double> history = new ArrayList<>();
        private double bestMean;

        Loss(Space space) {
            this.space = space;
        }

        @Override
        public double evaluate(double[] point, double[] gradient) {
            double lowest = history.isEmpty() ? Double.POSITIVE_INFINITY : history.getLast();
            Kernel kernel = space.kernel(point);
            double noise = space.noise(point);
            WoodburyFit fit;
            try {
                fit = parts.accumulate(kernel, noise).finish(Workers.common());
            } catch (NumericalException _) {
                history.add(lowest);
                return Double.POSITIVE_INFINITY;
            }
            var sums = new Sums(fit.logDet(), fit.quadratics(), 1);
            double loss =
                    (sums.loss(1, 1) + repeats.loss(noise)) / (double) conditionals + space.penalty(point, gradient);
            history.add(loss < lowest ? loss : lowest);
            if (!Double.isFinite(loss)) {
                return Double.POSITIVE_INFINITY;
            }
            bestMean = loss < lowest ? sums.bestMean() : bestMean;
            double[] byLogarithm = parts.gradient(
                    kernel, noise, new LikelihoodPart.Whole(fit, sums.best().departures()));
            byLogarithm[space.noiseIndex()] += repeats.slope(noise);
            for (int p = 0; p < gradient.length; p++) {
                gradient[p] += byLogarithm[p] / space.axes().get(p).stretch() / (double) conditionals;
            }
            return loss;
        }
    }

    /** Sums over all the parts, each in a fixed order. */
    public interface Parts {
        /** Returns a few hundred conditionals, spread over all. */
        LikelihoodPart excerpt();

        WoodburyAccumulator accumulate(Kernel kernel, double noise);

        double[] gradient(Kernel kernel, double noise, LikelihoodPart.Whole whole);
    }

    /**
     * Rows that were merged into others with the same inputs, and so show the noise alone.
     *
     * @param scatter their weighted squares about the merged labels
     */
    public record Repeats(double count, double scatter) {
        double loss(double noise) {
            return (count * Math.log(noise) + scatter / noise) / 2;
        }

        double slope(double noise) {
            return (count - scatter / noise) / 2;
        }
    }

    /**
     * The sample, from which the search takes its units and bounds.
     *
     * @param weight that of a usual row, by which the noise exceeds that row's own
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    public record Bearings(Matrix inputs, double[] targets, double weight, Prior prior) {
        Space space(Kernel kernel, double noise, long seed) {
            var rows = new Observations(inputs, targets, new double[targets.length]);
            var scales = new Scales(
                    rows,
                    Kernels.categories(kernel, inputs.columns()),
                    Kernels.globes(kernel, inputs.columns()),
                    seed,
                    Workers.common());
            Space free = Space.of(kernel, prior, scales);
            List<SearchAxis> axes = new ArrayList<>(free.axes());
            // The floor follows the kernel, whose variance may be far above the targets', since rounding does.
            SearchAxis around = SearchAxis.ofNoise(weight * scales.targetVariance());
            double least = Math.max(
                    around.least(),
                    SearchAxis.ofNoise(weight * scales.level(kernel)).least());
            boolean held = prior.kernel().filter(Kernels::holdsNoise).isPresent();
            axes.set(
                    free.noiseIndex(),
                    held
                            ? SearchAxis.held(noise)
                            : new SearchAxis(
                                    around.unit(), 1, Math.min(least, noise), Math.max(around.greatest(), noise)));
            return new Space(free.template(), List.copyOf(axes), false, scales);
        }
    }

    /**
     * Where learning ended.
     *
     * @param losses the lowest after each evaluation
     */
    public record Optimum(Kernel kernel, double noise, double mean, boolean converged, List<Double> losses) {}
}
