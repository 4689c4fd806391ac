package org.covsketch.cli;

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
import org.covsketch.cli.report.Scores;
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

    private final Session session;
    private final int rows;
    private final Prior prior;
    private final Options options;
    private final GaussianProcess process;

    /** The largest k(x, x) at the points predicted so far, which the bound on the mean has to cover. */
    private double largestPriorVariance;

    Fit(Session session, double[][] inputs, double[] targets, Prior prior, Options options) {
        this.session = session;
        this.rows = targets.length;
        this.prior = prior;
        this.options = options;
        process = session.orBest(GaussianProcess.class, () -> GaussianProcess.fit(inputs, targets, prior, options));
        process.warnings().forEach(session::warn);
        process.plan().notes().forEach(session::warn);
    }

    GaussianProcess process() {
        return process;
    }

    Prediction predict(double[][] points) {
        Prediction prediction = process.predict(points);
        largestPriorVariance =
                Arrays.stream(process.kernel().diagonal(Matrix.ofRows(points))).reduce(largestPriorVariance, Math::max);
        return prediction;
    }

    /** A null leaves the estimate of the exact likelihood to a rule. */
    void report(String target, Scores scores, @Nullable Boolean estimateLogDet) {
        Report report = session.report();
        report.put("rows", rows).put("target", target).put("inputs", prior.inputNames());
        report.line(
                "Fitted", target + " on " + Words.count(process.inputs(), "input") + ", " + Words.count(rows, "row"));
        RunReport.plan(report, process.plan(), options);
        reportHyperparameters(report);
        new LikelihoodReport(process, options, session).report(estimateLogDet);
        reportRelevance(report);
        scores.report(report);
        reportAccuracy(report);
        RunReport.time(session, process.factorTime());
        RunReport.backend(report, options);
        if (!prior.isFixed() && options.method() != Method.EIGENGP) {
            report.line(
                    "To repeat",
                    "--fixed --kernel '%s' --noise %s --mean %s"
                            .formatted(process.kernel(), process.noise(), process.mean()));
        }
    }

    private void reportHyperparameters(Report report) {
        String kernel = process.kernel().toString();
        double noise = process.noise();
        report.put("kernel", kernel).line("Kernel", Words.shortenNumbers(kernel));
        report.put("noise", noise)
                .line(
                        "Noise",
                        Words.number(noise) + " (sd " + Words.number(Math.sqrt(noise)) + ")"
                                + (prior.rowNoise().isPresent() ? ", on top of each row's own" : ""));
        report.put("mean", process.mean()).line("Mean", Words.number(process.mean()));
        report.put("likelihood", process.likelihood().map(Choice::name).orElse(null));
    }

    private void reportRelevance(Report report) {
        double[] relevance = process.relevance();
        List<String> names = prior.inputNames();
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

    private void reportAccuracy(Report report) {
        Accuracy accuracy = process.accuracy();
        Plan plan = process.plan();
        // A refinement that the planner chose and then gave up on has no iterations, and has not been used.
        boolean refined = accuracy.iterations() > 0 || accuracy.converged();
        new Convergence(accuracy.relativeResidual(), accuracy.iterations(), refined ? accuracy.converged() : null)
                .report(report, plan);
        OptionalDouble meanError = DoubleStream.concat(
                        accuracy.meanError().stream(), accuracy.meanError(largestPriorVariance).stream())
                .max();
        report.put("accuracy.meanError", meanError);
        OptionalDouble estimate = DoubleStream.concat(
                        accuracy.meanErrorEstimate().stream(),
                        accuracy.meanErrorEstimate(largestPriorVariance).stream())
                .max();
        report.put("accuracy.meanErrorEstimate", estimate);
        if (meanError.isEmpty() && estimate.isPresent()) {
            report.line(
                    "",
                    "predicted means are estimated to be within " + Words.rough(estimate.getAsDouble())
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
                    "predicted means are provably within " + Words.rough(bound) + " of the exact GP's"
                            + (loose ? " (a worst case, which --refine 1e-6 tightens)" : ""));
        }
    }
}
