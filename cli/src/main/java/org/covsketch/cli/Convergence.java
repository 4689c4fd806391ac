package org.covsketch.cli;

import org.covsketch.Method;
import org.covsketch.cli.report.Report;
import org.covsketch.cli.report.Words;
import org.covsketch.inverse.Estimate;
import org.covsketch.inverse.Plan;
import org.jspecify.annotations.Nullable;

/**
 * How nearly the true system was solved, for the worst of its right-hand sides.
 *
 * @param relativeResidual ‖b − Cx‖/‖b‖, or null if nothing was solved
 * @param converged whether refinement reached its aim, or null if none ran
 */
record Convergence(
        @Nullable Estimate relativeResidual,
        int iterations,
        @Nullable Boolean converged) {
    static final Convergence NOTHING_SOLVED = new Convergence(null, 0, null);

    void report(Report report, Plan plan) {
        boolean exact = converged == null && plan.method() == Method.EXACT;
        report.put("accuracy.relativeResidual", relativeResidual == null ? null : relativeResidual.value())
                .put(
                        "accuracy.relativeResidualEstimated",
                        relativeResidual == null ? null : !relativeResidual.isExact())
                .put("accuracy.iterations", iterations)
                .put("accuracy.converged", exact ? Boolean.TRUE : converged)
                .put("accuracy.jitter", plan.jitter());
        if (relativeResidual != null) {
            report.line(
                    "Accuracy",
                    "relative residual " + Words.rough(relativeResidual.value())
                            + (relativeResidual.isExact() ? "" : " (estimated from sampled rows)")
                            + (exact ? "" : refinement()));
        }
    }

    private String refinement() {
        if (converged == null) {
            return ", not refined";
        }
        return (converged ? " after " : ", NOT CONVERGED after ") + Words.count(iterations, "iteration");
    }
}
