package org.covsketch.gp.learn;

import java.util.ArrayList;
import java.util.List;
import org.covsketch.gp.Prior;
import org.covsketch.gp.likelihood.Information;
import org.covsketch.gp.likelihood.LikelihoodPart;
import org.covsketch.gp.likelihood.MarginalLikelihood;
import org.covsketch.gp.likelihood.Observations;
import org.covsketch.gp.likelihood.Sums;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Check;
import org.covsketch.support.Workers;

/**
 * Takes a kernel that was learned on a sample to the optimum of the likelihood of many more rows, which lie elsewhere in
 * {@link LikelihoodPart}s. Fisher scoring needs few evaluations, and each is two sums over the parts.
 *
 * @param conditionals how many the parts hold
 */
public record PooledLearner(Parts parts, long conditionals, Repeats repeats, long seed) {
    /** The neighbours of each row. */
    public static final int NEIGHBORS = 31;

    /** Descends from a kernel and a noise, until a step promises less than the tolerance for each conditional. */
    public Optimum maximize(Kernel kernel, double noise, SampleScales sample, double tolerance, int evaluations) {
        Space space = sample.space(kernel, noise, seed);
        LikelihoodPart excerpt = parts.excerpt();
        var pooled = new Pooled();
        var information = new Information(
                excerpt.rows(), excerpt.groups(), repeats.count / (double) conditionals, seed, Workers.common());
        Candidate found = new Descent(new GaussianEvidence(
                        pooled, information, new Evidence.Patience(tolerance * pooled.rows(), evaluations)))
                .refine(space, space.point(noise), null);
        Check.numerically(
                Double.isFinite(found.loss()),
                "kernel %s gives no finite likelihood on all the rows; it may not be positive definite, or need more noise than %s",
                kernel,
                noise);
        return new Optimum(
                found.kernel(),
                space.noise(found.point()),
                pooled.bestMean,
                found.minimum().stop().converged(),
                List.copyOf(pooled.history));
    }

    /** The likelihood of all the parts and the repeats. It notes the best mean, so that no further job is needed for that. */
    final class Pooled implements MarginalLikelihood {
        private final List<Double> history = new ArrayList<>();
        private double bestMean;

        @Override
        public int rows() {
            return Math.clamp(conditionals, 1, Integer.MAX_VALUE);
        }

        @Override
        public Sums factor(Kernel kernel, double noise) {
            double[] added = parts.sums(kernel, noise);
            var sums = new Sums((double) conditionals, added[4] + repeats.logDet(noise), Matrix.wrap(added, 2, 2), 1);
            double loss = sums.loss(1) / sums.rows(),
                    lowest = history.isEmpty() ? Double.POSITIVE_INFINITY : history.getLast();
            if (loss < lowest) {
                bestMean = sums.bestMean();
                history.add(loss);
            } else if (!history.isEmpty()) {
                history.add(lowest);
            }
            return sums;
        }

        @Override
        public double[] gradient(Kernel kernel, double noise, Matrix combinations) {
            double[] gradient = parts.gradient(kernel, noise, combinations.column(0));
            gradient[gradient.length - 1] += repeats.slope(noise);
            return gradient;
        }
    }

    /** Sums over all the parts, each in a fixed order. */
    public interface Parts {
        /** Returns a few hundred conditionals, spread over all. */
        LikelihoodPart excerpt();

        double[] sums(Kernel kernel, double noise);

        double[] gradient(Kernel kernel, double noise, double[] combination);
    }

    /**
     * Rows that were merged into others with the same inputs, and so show the noise alone.
     *
     * @param scatter their weighted squares about the merged labels
     */
    public record Repeats(double count, double scatter) {
        double logDet(double noise) {
            return count * Math.log(noise) + scatter / noise;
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
    public record SampleScales(Matrix inputs, double[] targets, double weight, Prior prior) {
        Space space(Kernel kernel, double noise, long seed) {
            var rows = Observations.of(inputs, targets);
            var scales = new Scales(
                    rows,
                    Kernels.categories(kernel, inputs.columns()),
                    Kernels.globes(kernel, inputs.columns()),
                    false,
                    seed,
                    Workers.common());

            // The floor follows the kernel, whose variance may be far above the targets', since rounding does.
            SearchAxis around = SearchAxis.ofNoise(weight * scales.targetVariance());
            double least = Math.max(
                    around.least(),
                    SearchAxis.ofNoise(weight * scales.level(kernel)).least());
            boolean held = prior.kernel().filter(Kernels::holdsNoise).isPresent();
            return Space.of(kernel, prior, scales)
                    .ending(
                            held
                                    ? SearchAxis.held(noise)
                                    : new SearchAxis(
                                            around.unit(),
                                            1,
                                            Math.min(least, noise),
                                            Math.max(around.greatest(), noise)));
        }
    }

    /**
     * Where learning ended.
     *
     * @param losses the lowest after each evaluation
     */
    public record Optimum(Kernel kernel, double noise, double mean, boolean converged, List<Double> losses) {}
}
