package org.covsketch.gp.internal;

import java.util.Arrays;
import org.covsketch.Residual;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Check;
import org.covsketch.support.Workers;
import org.jspecify.annotations.Nullable;

/** Conditions a model on further rows, which go last in its order. The kernel and the earlier rows' work stay. */
public final class Updating {
    private Updating() {}

    /** Returns the state with the rows added. Refined means are corrected by the approximation, and so are no longer exact. */
    public static ModelState add(ModelState state, Matrix inputs, Matrix targets, double[] rowNoise, Workers workers) {
        Response response = state.response();

        double[] noise = state.noise(inputs);
        Arrays.setAll(noise, i -> noise[i] + Check.nonNegative("rowNoise", rowNoise[i]) / state.scale());
        Matrix values = Response.transformed(targets, response.logarithmic(), row -> "new row " + (row + 1));
        var added = new TrainingRows(inputs, response.sides(inputs, values), noise);
        if (added.size() == 0) {
            return state;
        }
        Provenance before = state.provenance();
        Predictor.Extended step = state.predictor()
                .extend(new Addition(
                        added, before == null ? null : before.residual(), before != null && before.pivoted(), workers));
        Trend trend = state.trend();
        Provenance provenance = provenanceBefore(state);
        return new ModelState(
                state.kernel(),
                state.noise(),
                state.inputs(),
                step.predictor(),
                state.response(),
                trend == null ? null : trend.plus(step.products()),
                provenance == null ? null : provenance.plus(added),
                state.attributes());
    }

    /** A refined model's neighbours are about to hold corrections in place of the targets, so those are kept apart. */
    private static @Nullable Provenance provenanceBefore(ModelState state) {
        return state.predictor()
                .held()
                .filter(_ -> state.predictor().hasExactMeans())
                .map(rows -> new Provenance(Residual.NEIGHBORS, rows.size(), false, rows))
                .orElse(state.provenance());
    }
}
