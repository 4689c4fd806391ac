package org.covsketch.cli;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.cli.flags.Choice;
import org.covsketch.cli.report.Report;
import org.covsketch.cli.report.Session;
import org.covsketch.cli.report.Words;
import org.covsketch.gp.Accuracy;
import org.covsketch.gp.GaussianProcess;
import org.covsketch.gp.Prediction;
import org.covsketch.gp.Prior;
import org.covsketch.inverse.Plan;
import org.covsketch.matrix.Matrix;
import org.jspecify.annotations.Nullable;

/** A regression that a command has run, and its report. */
final class Fit {
    private static final int RELEVANT_SHOWN = 8;
    private static final int ALWAYS_REFINED_INPUTS = 3;

    private static final double LARGE_SD_ERROR = 0.1;

    private final Session session;
    private final int rows;
    private final Prior prior;
    private final Options options;
    private final GaussianProcess process;

    /** The largest k(x, x) at the points predicted so far, which the bound on the mean has to cover. */
    private double largestPriorVariance;

    Fit(Session session, double[][] inputs, double[][] targets, Prior prior, Options options) {
        this.session = session;
        this.rows = targets.length;
        this.prior = prior;
        this.options = options;
        process = session.orBest(
                GaussianProcess.class, () -> GaussianProcess.fitSeveral(inputs, targets, prior, options));
        process.warnings().forEach(session::warn);
        process.plan().notes().forEach(session::warn);
    }

    GaussianProcess process() {
        return process;
    }

    Prior prior() {
        return prior;
    }

    Options options() {
        return options;
    }

    List<Prediction> predict(double[][] points) {
        List<Prediction> predictions = process.predictSeveral(points);
        largestPriorVariance =
                Arrays.stream(process.kernel().diagonal(Matrix.ofRows(points))).reduce(largestPriorVariance, Math::max);
        return predictions;
    }

    /** A null leaves the estimate of the exact likelihood to a rule. */
    void report(TargetNames targets, List<Validation> validations, @Nullable Boolean estimateLogDet) {
        Report report = session.report();
        report.put("rows", rows).put("target", targets.names().getFirst()).put("inputs", prior.inputNames());
        String fitted = (prior.hasLogTransform() ? "the logarithm of " : "") + String.join(", ", targets.names());
        report.line(
                "Fitted", fitted + " on " + Words.count(process.inputs(), "input") + ", " + Words.count(rows, "row"));
        RunReport.plan(report, process.plan(), options);
        var parameters = new ParameterReport(process, prior.inputNames(), targets);
        parameters.report(report, prior.rowNoise().isPresent());
        report.put("family", "gaussian").put("transform", prior.hasLogTransform() ? "log" : null);
        report.put("likelihood", process.likelihood().map(Choice::name).orElse(null));
        new LikelihoodReport(process, options, session).report(estimateLogDet);
        reportRelevance(report, process.relevance(), prior.inputNames());
        validations.forEach(validation -> validation.report(report, targets));
        parameters.reportTargets(report, validations);
        reportAccuracy(report);
        RunReport.time(session, process.factorTime());
        RunReport.backend(report, options);
    }

    /** Says how to repeat a learned fit, given the other flags that matter. No flags give several targets their own scales. */
    void reportRepetition(List<String> given) {
        if (prior.isFixed() || options.method() == Method.EIGENGP || process.targets() > 1) {
            return;
        }
        List<String> words = new ArrayList<>(List.of(
                "--fixed", "--kernel", process.kernel().toString(), "--noise", Double.toString(process.noise())));
        if (!prior.hasLinearTrend()) {
            words.addAll(List.of("--mean", Double.toString(process.mean())));
        }
        // Refinement that is cheap beside learning need not be so without it.
        if (process.hasExactMeans()
                && process.plan().method() != Method.EXACT
                && options.refinement().isEmpty()
                && process.inputs() > ALWAYS_REFINED_INPUTS) {
            Plan plan = process.plan();
            words.addAll(List.of("--refine", Double.toString(plan.refinement().orElseThrow())));
            words.addAll(
                    options.rank().isEmpty() && options.tolerance().isEmpty()
                            ? List.of("--rank", Integer.toString(plan.rank()))
                            : List.of());
        }
        words.addAll(given);
        Repetition.report(session.report(), words);
    }

    static void reportRelevance(Report report, double[] relevance, List<String> names) {
        List<Integer> ranked = IntStream.range(0, relevance.length)
                .boxed()
                .sorted(Comparator.comparingDouble(j -> -relevance[j]))
                .toList();
        report.put(
                "relevance",
                ranked.stream()
                        .map(j -> new Report().put("input", names.get(j)).put("value", relevance[j]))
                        .toList());
        if (ranked.size() > 1) {
            int rest = ranked.size() - RELEVANT_SHOWN;
            report.line(
                    "Relevance",
                    ranked.stream()
                            .limit(RELEVANT_SHOWN)
                            .map(j -> names.get(j) + " " + Words.rough(relevance[j]))
                            .collect(Collectors.joining(", ", "", rest > 0 ? ", and " + rest + " more" : "")));
        }
    }

    private void reportSdError(Report report, OptionalDouble error) {
        report.put("accuracy.sdError", error);
        if (error.orElse(0) > LARGE_SD_ERROR) {
            session.warn("predicted sds are up to " + Math.round(100 * error.getAsDouble())
                    + "% from the exact GP's, on sampled rows; raise --rank or --neighbors, or use --method exact");
        }
    }

    private void reportAccuracy(Report report) {
        Accuracy accuracy = process.accuracy();
        Plan plan = process.plan();
        // A refinement that the planner chose and then gave up on has no iterations, and has not been used.
        boolean refined = accuracy.iterations() > 0 || accuracy.converged();
        new Convergence(accuracy.relativeResidual(), accuracy.iterations(), refined ? accuracy.converged() : null)
                .report(report, plan);
        reportSdError(report, accuracy.sdError());
        OptionalDouble meanError = DoubleStream.concat(
                        accuracy.meanError().stream(), accuracy.meanError(largestPriorVariance).stream())
                .max();
        // Under the log transform the bounds are the logarithm's. A mean also takes the variance, which has no bound.
        boolean log = prior.hasLogTransform();
        String bounded = log ? "predicted means of the logarithm" : "predicted means";
        report.put("accuracy.meanError", log ? OptionalDouble.empty() : meanError);
        OptionalDouble estimate = DoubleStream.concat(
                        accuracy.meanErrorEstimate().stream(),
                        accuracy.meanErrorEstimate(largestPriorVariance).stream())
                .max();
        report.put("accuracy.meanErrorEstimate", log ? OptionalDouble.empty() : estimate);
        if (log) {
            report.put("accuracy.logMeanError", meanError).put("accuracy.logMeanErrorEstimate", estimate);
        }
        if (meanError.isEmpty() && estimate.isPresent()) {
            report.line(
                    "",
                    bounded + " are estimated to be within " + Words.rough(estimate.getAsDouble())
                            + " of the exact GP's");
        }
        if (meanError.isPresent()) {
            double bound = meanError.getAsDouble();
            boolean loose = !refined
                    && bound * bound > process.noise()
                    && plan.method() != Method.EXACT
                    && plan.method() != Method.EIGENGP;
            report.line(
                    "",
                    bounded + " are provably within " + Words.rough(bound) + " of the exact GP's"
                            + (loose ? " (a worst case, which --refine 1e-6 tightens)" : ""));
        }
    }
}
