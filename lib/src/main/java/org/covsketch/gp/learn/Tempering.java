package org.covsketch.gp.learn;

import java.util.stream.IntStream;
import org.covsketch.gp.family.BernoulliLaw;
import org.covsketch.gp.family.LatentMode;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.Parameter;
import org.covsketch.kernel.internal.Rewrites;
import org.covsketch.matrix.Matrix;

/**
 * Lowers the variance of a latent function of two classes, and lengthens its lengths, while that predicts left-out rows better.
 *
 * <p>Where classes are well apart, the evidence favours a huge variance. Laplace's approximation then keeps the latent mean
 * small beside its standard deviation, and every probability drifts towards ½.
 *
 * @param level the log odds of the classes' shares, towards which the mean shrinks
 */
record Tempering(FamilyEvidence evidence, double level) {
    private static final Move SMALLER_VARIANCE = new Move(0.25, 1), STRAIGHTENING = new Move(8, 2);

    /** A move must lower the leave-one-out loss by this share, so that the evidence has the last word on usual data. */
    private static final double LEAST_GAIN = 0.02;

    private static final int MOST_TRIALS = 16;

    /** Repeats each move while it gains, and then turns to the other. It keeps the Laplace fit unless a smaller variance lowers the leave-one-out loss. */
    Latent apply(Latent learned) {
        Latent best = learned;
        double loss = loss(best);
        Move move = SMALLER_VARIANCE;
        for (int trial = 0, failures = 1; trial < MOST_TRIALS && failures < 2; trial++) {
            Latent moved = moved(best, move);
            double next = loss(moved);
            if (next < (1 - LEAST_GAIN) * loss) {
                best = moved;
                loss = next;
                failures = 0;
            } else {
                move = move.equals(SMALLER_VARIANCE) ? STRAIGHTENING : SMALLER_VARIANCE;
                failures++;
            }
        }
        return best;
    }

    private Latent moved(Latent from, Move move) {
        Kernel kernel = Rewrites.scaled(
                Rewrites.scaled(from.kernel, Parameter.Kind.VARIANCE, move.variance),
                Parameter.Kind.LENGTH,
                move.lengths);
        return new Latent(kernel, level + Math.sqrt(move.variance) * (from.mean - level));
    }

    private double loss(Latent latent) {
        return evidence.mode(latent.kernel, new BernoulliLaw(), latent.mean)
                .map(Tempering::leaveOneOutLoss)
                .orElse(Double.NaN);
    }

    private static double leaveOneOutLoss(LatentMode mode) {
        Matrix others = mode.cavity();
        return IntStream.range(0, others.rows())
                .mapToDouble(i -> -Math.log(
                        BernoulliLaw.probabilities(others.get(i, 0), others.get(i, 1))[
                                (int) mode.data().values()[i]]))
                .sum();
    }

    /** Factors of the variances and of the lengths. */
    private record Move(double variance, double lengths) {}

    record Latent(Kernel kernel, double mean) {}
}
