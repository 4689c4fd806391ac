package org.covsketch.mcmc.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/**
 * Says where a learned grid, and not the data, shapes the posterior.
 *
 * @param shares the share of the draws that is nearest to each point that has any
 */
record GridReview(LearnedGrid grid, Map<GridFactorization, Double> shares) {
    /** The posterior piles up at an edge where its density is at least this share of the peak's. */
    private static final double PILED_UP = 0.05;

    /** A mean relative error of the density that could move an interval visibly. */
    private static final double COARSE = 0.4;

    List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        DensityTable lengths = grid.lengths().table();
        checkEdge("shortest length", lengths.lowerEdge(), warnings);
        checkEdge("longest length", lengths.upperEdge(), warnings);
        checkEdge(
                "least ratio of noise to variance", overRows(row -> row.table().lowerEdge()), warnings);
        checkEdge(
                "greatest ratio of noise to variance",
                overRows(row -> row.table().upperEdge()),
                warnings);
        if (grid.lengths().error() + overRows(TracedDensity::error) > COARSE) {
            warnings.add("the grid is too coarse to resolve the posterior, so its intervals are rough");
        }
        if (shares.keySet().stream().anyMatch(point -> point.jitter() > 0)) {
            warnings.add(
                    "the noise is so small beside the variance that rounding shapes the posterior, so do not trust its intervals");
        }
        return warnings;
    }

    private static void checkEdge(String name, double density, List<String> warnings) {
        if (density >= PILED_UP) {
            warnings.add("the posterior piles up at the grid's " + name + ", so the grid decides the answer");
        }
    }

    /** Averages over the rows by their shares of the draws. */
    private double overRows(ToDoubleFunction<TracedDensity> value) {
        return grid.rows().stream()
                .mapToDouble(row -> row.share(shares) * value.applyAsDouble(row.density()))
                .sum();
    }
}
