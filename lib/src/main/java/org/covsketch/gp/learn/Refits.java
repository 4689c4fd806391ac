package org.covsketch.gp.learn;

import java.util.Arrays;
import java.util.function.Function;
import org.covsketch.matrix.Matrix;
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

    /** Returns each row's error divided by its predicted standard deviation, under a model that never saw the row. */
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
                    double[] noises = Contrast.noises(data, model.noise());
                    var space = new Contrast.Workspace(data.inputs(), 0, seen.length);
                    return Arrays.stream(folds.held()[fold])
                            .mapToDouble(row -> {
                                var contrast = new Contrast(seen, row);
                                contrast.solve(model.kernel(), Matrix.zeros(0, 0), noises, space);
                                return contrast.apply(data.targets(), model.mean());
                            })
                            .toArray();
                })
                .stream()
                .flatMapToDouble(Arrays::stream)
                .toArray();
    }
}
