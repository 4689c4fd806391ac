package org.covsketch.gp.internal;

import java.util.OptionalDouble;
import org.covsketch.inverse.Estimate;

/**
 * How far a fit is from the exact process.
 *
 * @param iterations those of the refinement that the predictions use
 * @param meanError a bound on the error of a predicted mean, per unit of the prior's standard deviation there
 * @param meanErrorEstimate the same formula, on the residual that a solve with the multipole product ended with
 */
public record Audit(
        Estimate relativeResidual,
        int iterations,
        boolean converged,
        OptionalDouble meanError,
        OptionalDouble meanErrorEstimate) {
    /** Returns the audit of a fit that was not refined. */
    public static Audit unrefined(Estimate relativeResidual, OptionalDouble meanError) {
        return new Audit(relativeResidual, 0, false, meanError, OptionalDouble.empty());
    }
}
