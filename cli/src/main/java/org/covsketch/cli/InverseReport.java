package org.covsketch.cli;

import java.util.function.Supplier;
import org.covsketch.AccuracyException;
import org.covsketch.Method;
import org.covsketch.cli.report.Report;
import org.covsketch.cli.report.Session;
import org.covsketch.cli.report.Words;
import org.covsketch.inverse.Estimate;
import org.covsketch.inverse.Interval;
import org.covsketch.inverse.Inverse;
import org.jspecify.annotations.Nullable;

/**
 * The reports on an inverse that need no right-hand side.
 *
 * @param truth gives answers about the true matrix, or is null if an approximation was asked for
 */
record InverseReport(Inverse inverse, @Nullable Supplier<Inverse> truth, double leastNoise, Session session) {
    /** The entries of K that an estimate which nobody asked for may compute: 50 passes at 15,000 rows. */
    private static final double QUICK_ENTRIES = 50 * 15_000.0 * 15_000.0;

    /** The rows up to which the estimate is quick with the multipole product, of which it takes a few hundred. */
    private static final int QUICK_MULTIPOLE_ROWS = 150_000;

    private static final int FEWEST_PASSES = 50;
    private static final int MOST_PASSES = 2000;

    /** Adds the Frobenius error, the log-determinant and the condition number. A null leaves the estimate to a rule. */
    void report(@Nullable Boolean estimateLogDet) {
        Report report = session.report();
        Estimate frobenius = inverse.errors().frobenius();
        report.put("frobeniusError", frobenius.value())
                .put("frobeniusErrorEstimated", !frobenius.isExact())
                .put("frobeniusErrorStandardError", frobenius.isExact() ? null : frobenius.standardError());
        if (inverse.plan().method() != Method.EXACT) {
            report.line(
                    "Error",
                    "|K - UU'| = " + Words.number(frobenius.value()) + " in the Frobenius norm"
                            + (frobenius.isExact() ? "" : ", estimated from sampled rows" + uncertainty(frobenius)));
        }
        reportLogDet(report, estimateLogDet, frobenius.value());
        double condition = inverse.condition();
        boolean approximate = inverse.isConditionOfApproximation();
        report.put("condition", condition)
                .put("conditionOfApproximation", approximate)
                .line(
                        "Condition",
                        Words.rough(condition)
                                + (approximate ? ", of the approximation and not of the true matrix" : ""));
    }

    private void reportLogDet(Report report, @Nullable Boolean asked, double frobenius) {
        boolean exact = inverse.plan().method() == Method.EXACT;
        Estimate estimate = exact || truth == null || Boolean.FALSE.equals(asked)
                ? null
                : session.orBest(Estimate.class, truth.get().errors()::logDetEstimate);
        Interval bounds = inverse.errors().logDet();
        double logDet = estimate == null
                ? inverse.approximation().logDet()
                : Math.clamp(estimate.value(), bounds.lower(), bounds.upper());
        boolean approximate = !exact && estimate == null;
        String what = approximate
                ? ", of the approximation"
                : estimate == null || estimate.isExact() ? "" : uncertainty(estimate);
        report.put("logDet", logDet)
                .put("logDetOfApproximation", approximate)
                .put("logDetBounds.lower", bounds.lower())
                .put("logDetBounds.upper", bounds.upper())
                .put("logDetEstimate", null)
                .line(
                        "Log det",
                        "%s%s; the true one is provably from %s to %s"
                                .formatted(
                                        Words.precise(logDet),
                                        what,
                                        Words.precise(bounds.lower()),
                                        Words.precise(bounds.upper())));
        if (estimate != null) {
            report.put("logDetEstimate.value", logDet).put("logDetEstimate.standardError", estimate.standardError());
            return;
        }
        boolean wanted = inverse.plan().method() != Method.EXACT && bounds.width() > Math.max(1, 1e-3 * inverse.size());
        if (asked == null && wanted && isEstimateQuick(frobenius)) {
            try {
                reportEstimate(report, inverse.errors().logDetEstimate());
            } catch (AccuracyException _) {
                session.warn("the estimate of the log-determinant did not converge, so is left out; raise the rank");
            }
        } else if (asked == null && wanted) {
            report.line("", "--estimate-log-det narrows that down, at dozens of passes over K or more");
        } else if (asked != null && asked) {
            reportEstimate(report, session.orBest(Estimate.class, inverse.errors()::logDetEstimate));
        }
    }

    /** The passes grow as the root of the preconditioned condition number, which is at most 1 + ‖K − UUᵀ‖/noise. */
    private boolean isEstimateQuick(double frobenius) {
        double passes = Math.clamp(Math.sqrt(frobenius / leastNoise), FEWEST_PASSES, MOST_PASSES);
        return switch (inverse.plan().product()) {
            case HELD -> true;
            case SINGLE -> passes * inverse.size() * inverse.size() <= 4 * QUICK_ENTRIES;
            case MULTIPOLE -> inverse.size() <= QUICK_MULTIPOLE_ROWS;
            case TILES, AUTO -> passes * inverse.size() * inverse.size() <= QUICK_ENTRIES;
        };
    }

    private static void reportEstimate(Report report, Estimate estimate) {
        report.put("logDetEstimate.value", estimate.value())
                .put("logDetEstimate.standardError", estimate.standardError())
                .line("", "and is estimated at " + Words.precise(estimate.value()) + uncertainty(estimate));
    }

    static String uncertainty(Estimate estimate) {
        return " (standard error " + Words.rough(estimate.standardError()) + ")";
    }
}
