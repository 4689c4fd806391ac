package org.covsketch.gp.internal;

import java.util.Optional;
import org.covsketch.InvalidInputException;
import org.covsketch.Options;
import org.covsketch.inverse.internal.Planner;
import org.covsketch.kernel.internal.KernelCovariance;
import org.covsketch.operator.Problem;

/**
 * A model, conditioned afresh on the rows that it holds, and refined.
 *
 * @param shortfall says which accuracy was not reached
 */
public record Refitting(ModelState state, Optional<String> shortfall) {
    public static Refitting of(ModelState old, Options given) {
        if (old.predictor().approximate().hasExactMeans()) {
            return new Refitting(old, Optional.empty());
        }
        TrainingRows rows = old.training()
                .orElseThrow(
                        () -> new InvalidInputException(
                                "the model does not hold its rows, so it cannot be refined; fit it again with refinement or the residual neighbors"));
        Options options = given.withRefinement(given.refinement().orElse(Planner.DEFAULT_REFINEMENT));
        var problem = Problem.of(new KernelCovariance(old.kernel(), rows.inputs()), rows.noise(), options);
        var regression = new Regression(old.kernel(), rows.inputs(), Planner.forRegression(problem), rows.sides());
        return new Refitting(
                ModelState.of(old.kernel(), old.noise(), old.response(), rows.inputs(), regression)
                        .withAttributes(old.attributes()),
                regression.shortfall());
    }
}
