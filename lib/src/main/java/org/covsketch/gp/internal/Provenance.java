package org.covsketch.gp.internal;

import org.covsketch.Method;
import org.covsketch.Residual;
import org.covsketch.matrix.Matrix;
import org.jspecify.annotations.Nullable;

/**
 * What adding rows needs to know of a fit, beyond its predictor.
 *
 * @param residual the correction that the rows were whitened with
 * @param rows how many the model has been conditioned on
 * @param pivoted whether the library chose the knots, and so may choose more
 * @param kept the rows themselves, if the predictor was refined and its neighbours do not hold them
 */
public record Provenance(
        Residual residual,
        long rows,
        boolean pivoted,
        @Nullable TrainingRows kept) {
    /** Records a fit to these rows. */
    public static Provenance of(ConditionedProcess process, Matrix inputs) {
        var rows = new TrainingRows(inputs, process.targets(), process.problem().noise());
        Predictor predictor = process.predictor();
        boolean keeps = predictor.hasExactMeans()
                && !predictor.approximate().hasExactMeans()
                && predictor.held().isEmpty();
        Method method = process.plan().method();
        return new Provenance(
                process.plan().residual(),
                rows.size(),
                method == Method.RPCHOLESKY || method == Method.PIVOTED,
                keeps ? rows : null);
    }

    Provenance plus(TrainingRows more) {
        return new Provenance(residual, rows + more.size(), pivoted, kept == null ? null : kept.plus(more));
    }

    Provenance combine(Matrix b) {
        return new Provenance(residual, rows, pivoted, kept == null ? null : kept.combine(b));
    }
}
