package org.covsketch.gp.learn;

import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.kernel.internal.Rewrites;
import org.covsketch.optimize.Minimum;

/** Where one descent ended. Two candidates compare only if they descended the same likelihood. */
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

    /** Under an infinitely smooth kernel without noise, near rows do not screen off the far ones, as Vecchia's groups need them to. */
    boolean lacksScreening() {
        int noise = space.noiseIndex();
        return point()[noise] < space.bounds().lower(noise) + 1
                && Rewrites.terms(kernel()).stream()
                        .allMatch(term -> Kernels.smoothness(term).orElse(0) == Double.POSITIVE_INFINITY);
    }

    Candidate orBetter(Candidate other) {
        return other.loss() < loss() ? other : this;
    }
}
