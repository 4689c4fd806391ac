package org.covsketch.gp.learn;

import java.util.List;
import org.covsketch.geometry.ScaledPoints;
import org.covsketch.gp.likelihood.Observations;
import org.covsketch.gp.likelihood.Sums;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.support.Workers;

/** Finds the targets that pay for sharing a kernel and a ratio of noise to signal with the others. */
final class LoneTargets {
    /** A gain in each row's log likelihood that narrows the intervals by 5%. */
    private static final double NOTICEABLE = 0.05;

    private LoneTargets() {}

    /** Descends for each target alone, from the optimum of them all, and gives up as soon as little is to be had. */
    static List<String> review(Observations data, Candidate shared, Sums sums, long seed, Workers workers) {
        Space space = shared.space();
        int count = data.targetCount();
        Matrix alike = Dense.scale(Math.sqrt(count * space.scale(sums)), sums.combinations(space.scale(sums)));
        Observations all = data.combined(alike);
        ScaledPoints points = ScaledPoints.of(shared.kernel(), data.inputs());
        return workers
                .map(count, j -> {
                    var descent = new Descent(new Likelihoods(all.target(j), seed, Workers.SERIAL).comparing(points));
                    Descent.Start start = descent.start(space, shared.point());
                    double chance = space.freedom() / 2.0 / descent.evidence().rows();
                    double gain = start.loss()
                            - descent.towards(start.loss() - NOTICEABLE - 4 * chance, start)
                                    .loss()
                            - chance;
                    return gain > NOTICEABLE + 3 * chance
                            ? List.of(
                                    "target %d of %d suffers from sharing its kernel and its share of noise; fitted alone, its intervals would be about %d%% narrower"
                                            .formatted(j + 1, count, Math.round(-100 * Math.expm1(-gain))))
                            : List.<String>of();
                })
                .stream()
                .flatMap(List::stream)
                .toList();
    }
}
