package org.covsketch.gp.learn;

import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.covsketch.gp.likelihood.GroupFactor;
import org.covsketch.gp.likelihood.Observations;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.support.Folds;
import org.covsketch.support.Mean;
import org.covsketch.support.Workers;

/**
 * Cross-validation that learns again without each fold. Where parameters are nearly as many as rows, they have fitted
 * each row's own noise, and leaving a row out of the prediction alone does not show it.
 */
final class Refits {
    private static final int FOLDS = 5;
    private static final int LEAST_ROWS = 4 * FOLDS;
    private static final int MOST_ROWS = 400;
    private static final int ROWS_A_PARAMETER = 4;

    private Refits() {}

    static boolean areNeeded(Space space) {
        int rows = space.scales().rows();
        return rows >= LEAST_ROWS && rows <= MOST_ROWS && rows < ROWS_A_PARAMETER * space.freedom();
    }

    /** Returns each row's error divided by its predicted standard deviation, under a model that was learned without the row. */
    static double[] errors(
            Observations data, Function<Observations, Hyperparameters> learner, long seed, Workers workers) {
        Folds folds = Folds.of(data.size(), FOLDS, seed);
        return workers
                .map(FOLDS, fold -> {
                    int[] seen = folds.seen(fold);
                    Observations training = data.select(seen);
                    if (Mean.deviation(training.targets()) == 0) {
                        return new double[0];
                    }
                    Hyperparameters model = learner.apply(training);
                    int[] held = folds.held()[fold];
                    Observations all = data.select(IntStream.concat(Arrays.stream(seen), Arrays.stream(held))
                            .toArray());
                    var factor = new GroupFactor(all.inputs(), held.length, Workers.SERIAL);
                    Matrix departures = all.sides().columnRange(0, 1);
                    Dense.add(-model.mean(), all.sides().columnRange(all.targetCount(), 1), departures);
                    return factor.factor(model.kernel(), all.noises(model.noise()))
                            ? factor.errors(factor.whiten(departures)).column(0)
                            : new double[0];
                })
                .stream()
                .flatMapToDouble(Arrays::stream)
                .toArray();
    }
}
