package org.covsketch.gp.learn;

import java.util.List;
import org.covsketch.gp.Prior;
import org.covsketch.gp.likelihood.Observations;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.support.Mean;
import org.covsketch.support.Seeds;
import org.covsketch.support.Workers;

/**
 * Learns the kernel and the noise that the indicators of many classes share, each in units of its own variance.
 *
 * <p>It learns from a few random combinations of the indicators and not from each. That costs the same for any number of
 * classes, and a rare class cannot leave a target constant in a sample of the rows.
 */
public final class IndicatorLearner {
    private static final int COMBINATIONS = 8;

    private IndicatorLearner() {}

    public static Hyperparameters learn(
            Matrix inputs, int[] classes, int count, Prior prior, long seed, Workers workers) {
        int n = classes.length, width = Math.min(COMBINATIONS, 2 * count);
        Matrix targets =
                Dense.gaussian(count, width, Seeds.stream(seed, "class codes")).selectRows(classes);
        for (int j = 0; j < width; j++) {
            Dense.scale(1 / Mean.deviation(targets.column(j)), targets.columnRange(j, 1));
        }
        Hyperparameters found = Learner.learn(
                inputs,
                targets,
                Matrix.zeros(n, 0),
                prior.withNoiseModel(Prior.NoiseModel.CONSTANT),
                seed,
                workers,
                false);
        Kernel kernel = found.kernel();
        // The regression's own warnings would take every row beside another class for an outlier.
        var data = Observations.of(inputs, targets.column(0));
        var warnings = new Warnings(
                prior,
                new Scales(
                        data,
                        Kernels.categories(kernel, inputs.columns()),
                        Spheres.checked(prior, inputs),
                        false,
                        seed,
                        workers));
        warnings.reviewSkew(inputs, kernel);
        return new Hyperparameters(kernel, found.noise(), 0, warnings.list(), found.likelihood(), List.of());
    }
}
