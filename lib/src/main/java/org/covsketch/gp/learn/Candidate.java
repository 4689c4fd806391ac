package org.covsketch.gp.learn;

import java.util.List;
import org.covsketch.gp.likelihood.Sums;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.Parameter;
import org.covsketch.kernel.internal.Rewrites;
import org.covsketch.optimize.Minimum;

/** Where one descent ended. Two candidates compare only if they descended the same evidence. */
record Candidate(Space space, Minimum minimum) {
    double[] point() {
        return minimum.point();
    }

    Kernel kernel() {
        return space.kernel(point());
    }

    double loss() {
        return minimum.value();
    }

    double lossWithoutPenalty() {
        return loss() - space.penalty(point(), new double[point().length]);
    }

    /** Returns it in the data's units, with its best mean, given its sums. */
    Hyperparameters values(Sums sums) {
        double scale = space.scale(sums);
        return new Hyperparameters(
                Rewrites.scaled(kernel(), Parameter.Kind.VARIANCE, scale),
                scale * space.noise(point()),
                sums.bestMean(),
                List.of());
    }

    Candidate orBetter(Candidate other) {
        return other.loss() < loss() ? other : this;
    }
}
