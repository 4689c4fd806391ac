package org.covsketch.cli;

import java.util.function.Supplier;
import org.covsketch.AccuracyException;
import org.covsketch.KernelProduct;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.cli.report.Report;
import org.covsketch.cli.report.Session;
import org.covsketch.cli.report.Words;
import org.covsketch.gp.GaussianProcess;
import org.covsketch.inverse.Estimate;
import org.jspecify.annotations.Nullable;

/** What is known of the exact process's log marginal likelihood, beside that of the approximation. */
record LikelihoodReport(GaussianProcess process, Options options, Session session) {
    /** Adds the likelihood, its bounds where they cost no further pass, and its estimate. A null leaves that to a rule. */
    void report(@Nullable Boolean estimate) {
        Report report = session.report();
        double value = process.logLikelihood();
        boolean asked = Boolean.TRUE.equals(estimate),
                approximate = process.plan().method() != Method.EXACT;
        report.put("logLikelihood", value)
                .put("logLikelihoodOfApproximation", approximate)
                .put("logLikelihoodBounds", null)
                .put("logLikelihoodEstimate", null)
                .line("Likelihood", Words.precise(value) + (approximate ? " (log, of the approximation)" : " (log)"));
        if (!asked && process.accuracy().meanError().isEmpty()) {
            return;
        }
        process.logLikelihoodBounds().ifPresent(bounds -> {
            report.put("logLikelihoodBounds.lower", bounds.lower()).put("logLikelihoodBounds.upper", bounds.upper());
            if (approximate) {
                report.line(
                        "",
                        "the exact GP's is provably from %s to %s"
                                .formatted(Words.precise(bounds.lower()), Words.precise(bounds.upper())));
            }
            boolean cheap = options.refinement().isPresent() && process.plan().product() != KernelProduct.TILES;
            if (asked || (estimate == null && approximate && cheap && bounds.width() > 1)) {
                reportEstimate(report, asked);
            }
        });
    }

    private void reportEstimate(Report report, boolean asked) {
        try {
            Supplier<Estimate> work = () -> process.logLikelihoodEstimate().orElseThrow();
            Estimate estimate = asked ? session.orBest(Estimate.class, work) : work.get();
            report.put("logLikelihoodEstimate.value", estimate.value())
                    .put("logLikelihoodEstimate.standardError", estimate.standardError())
                    .line(
                            "",
                            "and is estimated at " + Words.precise(estimate.value())
                                    + InverseReport.uncertainty(estimate));
        } catch (AccuracyException _) {
            session.warn("the estimate of the exact likelihood did not converge, so is left out; raise the rank");
        }
    }
}
