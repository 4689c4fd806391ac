package org.covsketch.gp;

import java.util.OptionalDouble;
import java.util.function.Supplier;
import org.covsketch.gp.internal.Audit;
import org.covsketch.inverse.Estimate;
import org.covsketch.support.Check;
import org.covsketch.support.Lazy;

/**
 * How far a fit is from the exact Gaussian process with the same kernel, noise and mean, or the same coefficients of a
 * trend. After a log transform, its errors are those of the logarithms. Immutable.
 */
public final class Accuracy {
    private final Audit audit;
    private final double largestPriorVariance;

    private final Lazy<OptionalDouble> sdError;

    Accuracy(Audit audit, double largestPriorVariance, Supplier<OptionalDouble> sdError) {
        this.sdError = new Lazy<>(sdError);
        this.audit = audit;
        this.largestPriorVariance = largestPriorVariance;
    }

    /** Returns ‖y − Cα‖/‖y‖ for the true C: from sampled rows where a pass over K would dominate the fit. */
    public Estimate relativeResidual() {
        return audit.relativeResidual();
    }

    /** Returns the iterations of refinement. */
    public int iterations() {
        return audit.iterations();
    }

    /** Returns whether refinement ran and reached its relative residual. */
    public boolean converged() {
        return audit.converged();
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
        return scaled(audit.meanError(), priorVariance);
    }

    /**
     * Returns the formula of {@link #meanError()} for a fit that was refined with the multipole product. It is there at
     * any size, but is no proof where the residual is estimated. It is empty for other fits.
     */
    public OptionalDouble meanErrorEstimate() {
        return meanErrorEstimate(largestPriorVariance);
    }

    /** Returns the same estimate for points whose prior variance is at most the given one. */
    public OptionalDouble meanErrorEstimate(double priorVariance) {
        return scaled(audit.meanErrorEstimate(), priorVariance);
    }

    /**
     * Returns how far the predicted sds are from the exact ones, as a share of those: the most among 16 random training
     * rows, each predicted from all the others. The first call measures it, by a few products with K. It is empty unless
     * the residual is {@code NEIGHBORS}, and where those products would take more than some seconds.
     */
    public OptionalDouble sdError() {
        return sdError.get();
    }

    private static OptionalDouble scaled(OptionalDouble perSd, double priorVariance) {
        double sd = Math.sqrt(Check.nonNegative("priorVariance", priorVariance));
        return perSd.stream().map(error -> sd * error).findFirst();
    }
}
