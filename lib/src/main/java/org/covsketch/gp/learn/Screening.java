package org.covsketch.gp.learn;

import java.util.List;
import org.covsketch.gp.learn.Descent.Start;
import org.covsketch.kernel.internal.Kernels;

/** Finds, on a cheap likelihood, the basin that is worth descending on a better one. */
final class Screening {
    /** A fit that leaves less than this share of the variance as noise has no fast signal worth looking for. */
    private static final double SUSPICIOUS_NOISE = 0.02;

    private final Space space;
    private final Scales scales;
    private final Stages stages;
    private final Starts starts;
    private final Descent descent;

    Screening(Space space, Scales scales, Stages stages) {
        this.space = space;
        this.scales = scales;
        this.stages = stages;
        starts = new Starts(space, scales);
        double[] used = Kernels.lengths(space.template(), stages.data().inputs());
        descent = stages.screening(scales.standardized(stages.data().inputs(), d -> Double.isFinite(used[d])));
    }

    /** Descends from the most promising starts that the data suggest. */
    Candidate fromData() {
        List<Start> ladder = descent.rank(space, starts.ladder(stages.data().size()));
        Candidate best = descent.from(space, ladder.getFirst().point());
        for (int i = 1; i < Math.min(3, ladder.size()) && stages.hasFewRows(); i++) {
            best = best.orBetter(descent.from(space, ladder.get(i).point()));
        }
        if (space.lengthIndices().length > 1 && Double.isFinite(best.loss()) && noiseShare(best) > SUSPICIOUS_NOISE) {
            List<Start> fast = descent.rank(space, starts.fastInputs(best.point()));
            if (!fast.isEmpty() && fast.getFirst().loss() < best.loss()) {
                best = descent.from(space, fast.getFirst().point());
            }
        }
        return best;
    }

    /** Descends from the user's values. */
    Candidate fromGiven(double noise) {
        return descent.from(space, starts.given(noise));
    }

    /** Returns the variance that the fit cannot predict from neighbouring rows, as a share of the target's. */
    private double noiseShare(Candidate candidate) {
        return Math.exp(2 * candidate.loss() - 1) / scales.targetVariance();
    }
}
