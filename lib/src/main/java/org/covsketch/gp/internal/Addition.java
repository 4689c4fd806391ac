package org.covsketch.gp.internal;

import java.util.Arrays;
import org.covsketch.Residual;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Check;
import org.covsketch.support.Workers;
import org.jspecify.annotations.Nullable;

/**
 * Rows that a predictor is to take in.
 *
 * @param residual the correction that the earlier rows were whitened with, or null if the model does not say
 * @param pivoted whether the library chose the knots, and so may choose more
 */
public record Addition(TrainingRows rows, @Nullable Residual residual, boolean pivoted, Workers workers) {
    Addition withSides(Matrix sides) {
        return new Addition(new TrainingRows(rows.inputs(), sides, rows.noise()), residual, pivoted, workers);
    }

    boolean isCorrected() {
        Check.that(
                residual != null,
                "the model does not record its residual, which adding rows needs: it is a low-rank model of format 1, or from Spark; fit it again");
        return residual != Residual.NONE;
    }

    void requireNoise() {
        Check.that(
                Arrays.stream(rows.noise()).allMatch(noise -> noise > 0),
                "a low-rank model needs a positive noise for every new row");
    }
}
