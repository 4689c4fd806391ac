package org.covsketch.gp.learn;

import java.util.function.Function;
import org.covsketch.gp.learn.FamilyDescent.Optimum;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.Parameter.Kind;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.kernel.internal.Rewrites;

/**
 * A second start for two classes. A regression takes the jump between them for roughness and short lengths, however smooth
 * their log odds are, and a descent from its kernel stays in that basin.
 *
 * @param first the regression's kernel
 * @param spaces lays out the space around a kernel
 */
record SmoothRival(FamilyDescent descent, Kernel first, Function<Kernel, FamilySpace> spaces) {
    private static final double SMOOTHNESS = 2.5;

    /** Classes are well apart if the loss is below this share of the loss of their frequencies. */
    private static final double WELL_APART = 1.0 / 3;

    /** The factors of the lengths and of the variance from one start to the next, which keep the slopes about the same. */
    private static final double LENGTHENING = 4, RAISING = 16;

    private static final int MOST_STARTS = 4;

    /** Returns the better of an optimum and its rival, if there is reason to try one. */
    Optimum challenge(Optimum best, double lossOfFrequencies) {
        boolean rough = Kernels.smoothness(Rewrites.terms(first).getFirst()).orElse(SMOOTHNESS) < 1;
        if (!rough && best.loss() > WELL_APART * lossOfFrequencies) {
            return best;
        }
        Kernel start = scaled(Rewrites.withSmoothness(first, SMOOTHNESS), rough ? 0.5 : 1);
        double loss = descent.lossAtStart(spaces.apply(start));
        for (int tried = 1; tried < MOST_STARTS; tried++) {
            Kernel longer = scaled(start, LENGTHENING);
            double next = descent.lossAtStart(spaces.apply(longer));
            if (!(next < loss)) {
                break;
            }
            start = longer;
            loss = next;
        }
        Optimum rival = descent.towards(best.loss(), spaces.apply(start));
        return rival.loss() < best.loss() ? rival : best;
    }

    private static Kernel scaled(Kernel kernel, double lengths) {
        return Rewrites.scaled(Rewrites.scaled(kernel, Kind.LENGTH, lengths), Kind.VARIANCE, RAISING);
    }
}
