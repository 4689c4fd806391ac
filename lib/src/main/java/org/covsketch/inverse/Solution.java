package org.covsketch.inverse;

import java.util.OptionalDouble;
import org.covsketch.inverse.internal.PcgSolution;
import org.jspecify.annotations.Nullable;

/** A solution x of Cx = b, and how it was reached. Immutable. */
public final class Solution {
    private final double[] values;
    private final @Nullable PcgSolution refined;

    Solution(double[] values) {
        this.values = values;
        refined = null;
    }

    Solution(PcgSolution refined) {
        values = refined.run().solution().column(0);
        this.refined = refined;
    }

    /** Returns a copy of x. */
    public double[] values() {
        return values.clone();
    }

    /** Returns ‖b − Cx‖/‖b‖ for the true C, recomputed at the end of refinement. Without refinement there is none. */
    public OptionalDouble relativeResidual() {
        return refined == null
                ? OptionalDouble.empty()
                : OptionalDouble.of(refined.relativeResidual().value());
    }

    /** Returns whether {@link #relativeResidual} comes from the multipole product and some exact rows, and not from all of K. */
    public boolean isResidualEstimated() {
        return refined != null && refined.isEstimated();
    }

    /** Returns the iterations of refinement, each one product with K. */
    public int iterations() {
        return refined == null ? 0 : refined.run().iterations();
    }

    /** Returns whether refinement ran and reached its relative residual. */
    public boolean converged() {
        return refined != null && refined.converged();
    }

    /** Returns the relative residual after each iteration. */
    public double[] history() {
        return refined == null ? new double[0] : refined.run().history();
    }

    @Override
    public String toString() {
        String run = refined == null
                ? "not refined"
                : "relative residual " + (float) refined.relativeResidual().value() + " after " + iterations()
                        + " iterations";
        return "Solution[" + values.length + " values, " + run + "]";
    }
}
