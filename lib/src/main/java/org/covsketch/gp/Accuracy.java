package org.covsketch.gp;

import java.util.OptionalDouble;
import org.covsketch.Method;
import org.covsketch.gp.internal.Audit;
import org.covsketch.gp.internal.Regression;
import org.covsketch.inverse.Estimate;
import org.covsketch.inverse.internal.ConjugateGradients;
import org.covsketch.support.Check;
import org.jspecify.annotations.Nullable;

/** How far a fit is from the exact Gaussian process with the same kernel, noise and mean. Immutable. */
public final class Accuracy {
    private final Estimate relativeResidual;
    private final ConjugateGradients.@Nullable Run refined;
    private final OptionalDouble errorPerPriorSd;
    private final double largestPriorVariance;

    Accuracy(Regression regression, Audit audit) {
        relativeResidual = audit.relativeResidual();
        refined = regression.refined().orElse(null);
        // The bounds need UUᵀ ≤ K, which learned weights break.
        boolean bounded = regression.factorization().plan().method() != Method.EIGENGP;
        errorPerPriorSd =
                bounded && audit.isAffordable() ? OptionalDouble.of(audit.meanError()) : OptionalDouble.empty();
        largestPriorVariance = regression.factorization().problem().rounding().scale();
    }

    /** Returns ‖y − Cα‖/‖y‖ for the true C: from sampled rows where a pass over K would dominate the fit. */
    public Estimate relativeResidual() {
        return relativeResidual;
    }

    /** Returns the iterations of refinement. */
    public int iterations() {
        return refined == null ? 0 : refined.iterations();
    }

    /** Returns whether refinement ran and reached its relative residual. */
    public boolean converged() {
        return refined != null && refined.converged();
    }

    /**
     * Bounds the distance of a predicted mean from the exact one, at any point whose prior variance k(x,x) is no larger
     * than the training points' largest: for a stationary kernel, everywhere. It is empty where the residual was sampled,
     * and for {@code EIGENGP}.
     */
    public OptionalDouble meanError() {
        return meanError(largestPriorVariance);
    }

    /** Returns the same bound for points whose prior variance is at most the given one. */
    public OptionalDouble meanError(double priorVariance) {
        double sd = Math.sqrt(Check.nonNegative("priorVariance", priorVariance));
        return errorPerPriorSd.stream().map(error -> sd * error).findFirst();
    }
}
