package org.covsketch.gp.learn;

import java.util.Arrays;
import org.covsketch.gp.likelihood.Sums;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.optimize.Adam;
import org.covsketch.support.Workers;

/**
 * The targets' means and scales during a descent on sampled groups. A scale has a closed form, which a few steps' sums settle.
 * A mean has one too, but where lengths are long it would leap from step to step, so it takes small steps of its own.
 */
final class Levels {
    /** The share of the earlier steps' sums that the scales remember. */
    private static final double MEMORY = 0.8;

    /** How far a mean may move in one step, in standard deviations of the targets. */
    private static final double RATE = 0.03;

    private final Space space;
    private final double unit;
    private final double[] means;
    private final Adam steps;
    private Sums remembered;

    /** Starts from the sums of a first step, for targets that have been centred. */
    Levels(Space space, Sums first) {
        this.space = space;
        unit = Math.sqrt(space.scales().targetVariance());
        means = new double[first.targets()];
        steps = new Adam(Matrix.zeros(means.length, 1).fill(RATE).data());
        remembered = first;
    }

    /** Returns the matrix B for which [Y H]B are the standardised targets. */
    Matrix combinations() {
        int targets = means.length;
        Matrix all = Matrix.zeros(remembered.products().rows(), targets);
        for (int j = 0; j < targets; j++) {
            all.set(j, j, 1);
            all.set(targets, j, -unit * means[j]);
            Matrix own = all.columnRange(j, 1);
            double scale = j > 0 || space.profiled()
                    ? Gemm.congruence(remembered.products(), own).get(0, 0) / remembered.rows()
                    : 1;
            Dense.scale(1 / Math.sqrt(targets * scale), own);
        }
        return all;
    }

    /** Learns from one step's sums. */
    void step(Sums seen, double pace) {
        Matrix combinations = combinations(),
                pulls = Gemm.product(Form.NN, seen.products(), combinations, Workers.SERIAL);
        double[] gradient = new double[means.length];
        Arrays.setAll(gradient, j -> -unit * combinations.get(j, j) * pulls.get(means.length, j) / seen.rows());
        steps.step(means, gradient, pace);
        remembered = remembered.times(MEMORY).plus(seen);
    }
}
