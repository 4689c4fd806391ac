package org.covsketch.mcmc.internal;

import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import org.covsketch.mcmc.Proposal;
import org.covsketch.support.Check;

/** One Metropolis–Hastings chain. */
final class MetropolisChain {
    private final ToDoubleFunction<double[]> logDensity;
    private final RandomGenerator random;
    private double[] point;
    private double height;
    private int accepted;

    MetropolisChain(ToDoubleFunction<double[]> logDensity, double[] start, RandomGenerator random) {
        this.logDensity = logDensity;
        this.random = random;
        point = start;
        height = logDensity.applyAsDouble(start);
    }

    /** Takes one proposed step wherever the density allows, so that chains begin apart. */
    void scatter(Proposal proposal) {
        double[] candidate = propose(proposal);
        double there = logDensity.applyAsDouble(candidate);
        if (Double.isFinite(there)) {
            point = candidate;
            height = there;
        }
    }

    /** Makes one iteration, and returns the acceptance probability of its candidate. */
    double step(Proposal proposal) {
        double[] candidate = propose(proposal);
        double there = logDensity.applyAsDouble(candidate);
        if (there == Double.NEGATIVE_INFINITY) {
            return 0;
        }
        double hastings = proposal.logDensity(point.clone(), candidate.clone())
                - proposal.logDensity(candidate.clone(), point.clone());
        Check.that(
                hastings < Double.POSITIVE_INFINITY,
                "the proposal's log density must be finite at the points that it draws");
        double probability = Math.exp(Math.min(0, there - height + hastings));
        if (random.nextDouble() < probability) {
            point = candidate;
            height = there;
            accepted++;
        }
        return probability;
    }

    /** Returns the current point, not a copy. */
    double[] point() {
        return point;
    }

    int accepted() {
        return accepted;
    }

    private double[] propose(Proposal proposal) {
        double[] candidate = proposal.draw(point.clone(), random).clone();
        Check.that(
                candidate.length == point.length,
                "the proposal drew %s numbers for %s parameters",
                candidate.length,
                point.length);
        return Check.finite("the proposal's draw", candidate);
    }
}
