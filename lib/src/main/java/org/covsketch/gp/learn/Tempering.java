package org.covsketch.gp.learn;

import java.util.stream.IntStream;
import org.covsketch.gp.family.BernoulliLaw;
import org.covsketch.gp.family.LatentMode;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.Parameter;
import org.covsketch.kernel.internal.Rewrites;
import org.covsketch.matrix.Matrix;

/**
 * Lowers the variance of a latent function of two classes while that predicts left-out rows better.
 *
 * <p>Where classes are well apart, the evidence favours a huge variance. Laplace's approximation then keeps the latent mean
 * small beside its standard deviation, and every probability drifts towards ½.
 *
 * @param level the log odds of the classes' shares, towards which the mean shrinks
 */
record Tempering(FamilyEvidence evidence, double level) {
    /** The factor of the latent function's standard deviation at each step. */
    private static final double STEP = 0.5;

    /** A step must lower the leave-one-out loss by this share, so that the evidence has the last word on usual data. */
    private static final double LEAST_GAIN = 0.02;

    Latent apply(Latent learned) {
        Latent best = learned;
        for (double loss = loss(best); ; ) {
            var cooler = new Latent(
                    Rewrites.scaled(best.kernel, Parameter.Kind.VARIANCE, STEP * STEP),
                    level + STEP * (best.mean - level));
            double next = loss(cooler);
            if (!(next < (1 - LEAST_GAIN) * loss)) {
                return best;
            }
            best = cooler;
            loss = next;
        }
    }

    private double loss(Latent latent) {
        return evidence.mode(latent.kernel, new BernoulliLaw(), latent.mean)
                .filter(LatentMode::converged)
                .map(Tempering::leaveOneOutLoss)
                .orElse(Double.NaN);
    }

    private static double leaveOneOutLoss(LatentMode mode) {
        Matrix others = mode.withoutOwnRow();
        return IntStream.range(0, others.rows())
                .mapToDouble(i -> -Math.log(
                        BernoulliLaw.probabilities(others.get(i, 0), others.get(i, 1))[
                                (int) mode.data().values()[i]]))
                .sum();
    }

    record Latent(Kernel kernel, double mean) {}
}
