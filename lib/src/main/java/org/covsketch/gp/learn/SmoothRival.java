package org.covsketch.gp.learn;

import java.util.function.Function;
import org.covsketch.gp.learn.FamilyDescent.Optimum;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.Parameter.Kind;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.kernel.internal.Rewrites;

/**
 * A second start for two classes. A regression takes the jump between them for roughness, however smooth
 * their log odds are.
 *
 * @param first the regression's kernel
 * @param spaces lays out the space around a kernel
 */
record SmoothRival(FamilyDescent descent, Kernel first, Function<Kernel, FamilySpace> spaces) {
    private static final double SMOOTHNESS = 2.5;

    /** Classes are well apart if the loss is below this share of the loss of their frequencies. Then even ν = 3/2 is in doubt. */
    private static final double WELL_APART = 1.0 / 3;

    /** A smoother kernel needs shorter lengths, and log odds vary more than a regression finds. */
    private static final double SHORTENING = 0.5, RAISING = 16;

    /** Returns the better of an optimum and its rival, if there is reason to try one. */
    Optimum challenge(Optimum best, double lossOfFrequencies) {
        double nu = Kernels.smoothness(Rewrites.terms(first).getFirst()).orElse(SMOOTHNESS);
        if (nu >= SMOOTHNESS || (nu > 1 && best.loss() > WELL_APART * lossOfFrequencies)) {
            return best;
        }
        Kernel smooth = Rewrites.scaled(Rewrites.withSmoothness(first, SMOOTHNESS), Kind.LENGTH, SHORTENING);
        Optimum rival = descent.towards(best.loss(), spaces.apply(Rewrites.scaled(smooth, Kind.VARIANCE, RAISING)));
        return rival.loss() < best.loss() ? rival : best;
    }
}
