package org.covsketch.inverse.internal;

import org.covsketch.inverse.Estimate;
import org.covsketch.krylov.CgRun;

/**
 * How refinement ended for one right-hand side.
 *
 * @param relativeResidual ‖b − Cx‖/‖b‖ for the true C; where it is estimated, its standard error is the estimated error
 *     of the run's last product, as a share of ‖b‖
 * @param tolerance the relative residual that was asked for
 */
public record PcgSolution(CgRun run, Estimate relativeResidual, double tolerance) {
    /** Returns the result of a run whose last product was exact. */
    static PcgSolution measured(CgRun run, double tolerance) {
        return new PcgSolution(run, new Estimate(run.relativeResidual(), 0), tolerance);
    }

    public boolean isEstimated() {
        return !relativeResidual.isExact();
    }

    public double productError() {
        return relativeResidual.standardError();
    }

    public boolean converged() {
        return relativeResidual().value() <= tolerance;
    }

    /** Says how a solve that did not converge ended. */
    public String shortfall() {
        return productError() > run.relativeResidual()
                ? "the multipole product limits the relative residual to about %s, short of %s; raise the noise or the residual asked for, or choose another product"
                        .formatted((float) relativeResidual().value(), (float) tolerance)
                : run.shortfall();
    }
}
