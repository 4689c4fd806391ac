package org.covsketch.gp.learn;

import java.util.stream.IntStream;
import org.covsketch.gp.likelihood.GroupLikelihood;
import org.covsketch.gp.likelihood.Groups;
import org.covsketch.gp.likelihood.Observations;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.internal.InputMap;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Mean;
import org.covsketch.support.Pick;
import org.covsketch.support.Workers;

/**
 * How well some rows are predicted, at the scale that suits them best. An error counts only up to a limit, so that no one
 * outlier decides between two models.
 *
 * @param scale the factor of the covariance at which the errors are as large as predicted
 * @param squares each row's squared error over its predicted variance, at that scale
 * @param losses minus each row's log density, without its constant
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Score(double scale, double[] squares, double[] losses) {
    private static final double LARGEST_SQUARE = 50;
    private static final int ROUNDS = 20;

    /** Scores the groups' own rows, in the order of the data, under a kernel and a noise behind a map. */
    static Score of(Observations data, Groups groups, InputMap map, Kernel kernel, double noise, Workers workers) {
        Matrix all = new GroupLikelihood(data.through(map), groups, workers).misses(kernel, noise);
        int[] rows =
                IntStream.range(0, data.size()).filter(i -> all.get(i, 0) != 0).toArray();
        double[] deviations = map.scaled(data.inputs(), all.columnRange(0, 1))
                .selectRows(rows)
                .data();
        double[] raw = Pick.at(all.column(1), rows),
                squares = new double[rows.length],
                losses = new double[rows.length];
        double scale = Mean.average(raw);
        for (int round = 0; round < ROUNDS; round++) {
            for (int i = 0; i < rows.length; i++) {
                squares[i] = Math.min(raw[i] / scale, LARGEST_SQUARE);
            }
            scale *= Mean.average(squares);
        }
        for (int i = 0; i < rows.length; i++) {
            losses[i] = Math.log(deviations[i]) + (Math.log(scale) + squares[i]) / 2;
        }
        return new Score(scale, squares, losses);
    }

    /** Returns whether these losses are lower than those of the same rows under another model, by so many standard errors. */
    boolean beats(Score other, double standardErrors) {
        if (Double.isNaN(scale) || Double.isNaN(other.scale)) {
            return !Double.isNaN(scale);
        }
        Mean gain = Mean.of(IntStream.range(0, losses.length)
                .mapToDouble(i -> other.losses[i] - losses[i])
                .toArray());
        return gain.value() > standardErrors * gain.standardError();
    }

    /** Returns how many times as large these rows' squared errors are as those of rows that trained the model, beyond chance. */
    double excessOver(Score training) {
        double doubt = Math.hypot(
                Mean.of(squares).standardError(), Mean.of(training.squares).standardError());
        double excess = scale / training.scale * Math.exp(-doubt / 2);
        return excess > 1 ? excess : 1;
    }
}
