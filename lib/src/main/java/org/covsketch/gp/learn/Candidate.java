package org.covsketch.gp.learn;

import org.covsketch.kernel.Kernel;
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

    Candidate orBetter(Candidate other) {
        return other.loss() < loss() ? other : this;
    }
}
