package org.covsketch.inverse;

import java.util.OptionalDouble;
import org.covsketch.krylov.CgRun;
import org.jspecify.annotations.Nullable;

/** A solution x of Cx = b, and how it was reached. Immutable. */
public final class Solution {
    private final double[] values;
    private final @Nullable CgRun run;

    Solution(double[] values) {
        this.values = values;
        run = null;
    }

    Solution(CgRun run) {
        values = run.solution().column(0);
        this.run = run;
    }

    /** Returns a copy of x. */
    public double[] values() {
        return values.clone();
    }

    /** Returns ‖b − Cx‖/‖b‖ for the true C, recomputed at the end of refinement. Without refinement there is none. */
    public OptionalDouble relativeResidual() {
        return run == null ? OptionalDouble.empty() : OptionalDouble.of(run.relativeResidual());
    }

    /** Returns the iterations of refinement, each one product with K. */
    public int iterations() {
        return run == null ? 0 : run.iterations();
    }

    /** Returns whether refinement ran and reached its relative residual. */
    public boolean converged() {
        return run != null && run.converged();
    }

    /** Returns the relative residual after each iteration. */
    public double[] history() {
        return run == null ? new double[0] : run.history();
    }
}
