package org.covsketch.gp.internal;

import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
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

    /** Returns the audit of a target that is so many times this one. */
    public Audit inUnits(double factor) {
        return new Audit(
                relativeResidual,
                iterations,
                converged,
                meanError.stream().map(e -> factor * e).max(),
                meanErrorEstimate.stream().map(e -> factor * e).max());
    }

    /** Returns the worse of each figure, for two targets of one fit. */
    public Audit orWorse(Audit other) {
        return new Audit(
                other.relativeResidual.value() > relativeResidual.value() ? other.relativeResidual : relativeResidual,
                iterations,
                converged,
                DoubleStream.concat(meanError.stream(), other.meanError.stream())
                        .max(),
                DoubleStream.concat(meanErrorEstimate.stream(), other.meanErrorEstimate.stream())
                        .max());
    }
}
