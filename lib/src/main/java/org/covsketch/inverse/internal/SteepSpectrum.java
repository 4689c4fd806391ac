package org.covsketch.inverse.internal;

import java.util.Arrays;
import org.covsketch.lowrank.PartialCholesky;
import org.covsketch.operator.Problem;

/**
 * Takes a fit's factor beyond the default rank for a smooth function with almost no noise. Such a factor holds nearly all of
 * K, yet what it misses is more than the noise and sets the error, so more rows alone would not lower that error.
 */
final class SteepSpectrum {
    private static final int LARGEST_RANK = 2048;

    /** The factor of a rough kernel misses far more of the trace than this, and gains little from a higher rank. */
    private static final double MISSED_SHARE = 1e-6;

    private SteepSpectrum() {}

    /** Returns a larger factorisation if it is needed and affordable, and otherwise the one given. */
    static PartialCholesky extend(Problem problem, PartialCholesky found, int heldRank) {
        var cost = new CostModel(problem);
        int most = Math.min(heldRank, LARGEST_RANK);
        while (cost.factor(most) > CostModel.WORTH_SPENDING) {
            most /= 2;
        }
        double[] missed = found.unexplained();
        boolean steep = problem.whitenedSum(missed) > problem.size()
                && Arrays.stream(missed).sum()
                        < MISSED_SHARE * Arrays.stream(problem.diagonal()).sum();
        return steep && most > found.rank() && !found.isExhausted() && cost.exact() >= CostModel.WORTH_SPENDING
                ? new PartialCholesky(problem.k(), problem.options(), most, problem.workers()).growTo(most)
                : found;
    }
}
