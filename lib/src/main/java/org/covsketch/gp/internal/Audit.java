package org.covsketch.gp.internal;

import java.util.OptionalDouble;
import org.covsketch.inverse.Estimate;

/**
 * How far a fit is from the exact process.
 *
 * @param iterations those of the refinement that the predictions use
 * @param meanError a bound on the error of a predicted mean, per unit of the prior's standard deviation there
 */
public record Audit(Estimate relativeResidual, int iterations, boolean converged, OptionalDouble meanError) {}
