package org.covsketch.cli;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.covsketch.InvalidInputException;
import org.covsketch.Method;
import org.covsketch.NumericalException;
import org.covsketch.Options;
import org.covsketch.Residual;
import org.covsketch.cli.report.Report;
import org.covsketch.cli.report.Session;
import org.covsketch.cli.report.Words;
import org.covsketch.cli.table.Schema;
import org.covsketch.cli.table.Table;
import org.covsketch.gp.Accuracy;
import org.covsketch.gp.FittedModel;
import org.covsketch.gp.GaussianProcess;
import org.covsketch.gp.Model;
import org.covsketch.gp.Prediction;
import org.covsketch.gp.Prior;
import org.covsketch.inverse.Plan;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Lazy;
import org.covsketch.support.Seeds;
import org.jspecify.annotations.Nullable;

/** A regression that a command has run, and its report. */
final class GaussianFit implements Fit {
    /** A fit with no other score leaves out each of up to this many rows, and otherwise each of a sample. */
    private static final int ALL_ROWS = 3000, SAMPLED_ROWS = 1000;

    private static final String HELD = "each row was left out in turn, with the kernel, the noise and the mean held";
    private static final int ALWAYS_REFINED_INPUTS = 3;

    private static final double LARGE_SD_ERROR = 0.1;

    private final Session session;
    private final @Nullable Boolean estimateLogDet;
    private final Prior prior;
    private final Options options;
    private final GaussianProcess process;
    private final Lazy<List<Model>> targets;

    /** The largest k(x, x) at the points predicted so far, which the bound on the mean has to cover. */
    private double largestPriorVariance;

    /** A null leaves the estimate of the exact likelihood to a rule. */
    GaussianFit(
            Session session,
            double[][] inputs,
            double[][] values,
            Prior prior,
            Options options,
            @Nullable Boolean estimateLogDet) {
        this.session = session;
        this.estimateLogDet = estimateLogDet;
        this.prior = prior;
        this.options = options;
        process =
                session.orBest(GaussianProcess.class, () -> GaussianProcess.fitSeveral(inputs, values, prior, options));
        targets = new Lazy<>(() ->
                IntStream.range(0, process.targets()).mapToObj(process::target).toList());
        process.warnings().forEach(session::warn);
        process.plan().notes().forEach(session::warn);
    }

    @Override
    public GaussianProcess model() {
        return process;
    }

    @Override
    public Prior prior() {
        return prior;
    }

    @Override
    public Options options() {
        return options;
    }

    @Override
    public Plan plan() {
        return process.plan();
    }

    @Override
    public double[] relevance() {
        return process.relevance();
    }

    @Override
    public Optional<Prior.Likelihood> likelihood() {
        return process.likelihood();
    }

    @Override
    public FittedModel repeatOn(Table rows) {
        Prior own = prior.rowNoise().isPresent() ? prior.withRowNoise(rows.noise()) : prior;
        return GaussianProcess.fitSeveral(
                rows.inputs().toRows(), rows.targets().toRows(), own.withLineNumbers(rows.lines()), options);
    }

    @Override
    public double[] forecast(Table given, Table asked) {
        Prior held = Prior.defaults()
                .withKernel(process.kernel())
                .withNoise(process.noise())
                .fixed();
        held = prior.hasLinearTrend() ? held.withLinearTrend() : held.withMean(process.mean());
        held = prior.hasLogTransform() ? held.withLogTransform() : held;
        held = prior.rowNoise().isPresent() ? held.withRowNoise(given.noise()) : held;
        return GaussianProcess.fit(given.inputs().toRows(), given.target(), held, options)
                .predictMean(asked.inputs().toRows());
    }

    @Override
    public void cover(Matrix points) {
        for (Model target : targets.get()) {
            largestPriorVariance = Arrays.stream(target.kernel().diagonal(points))
                    .map(variance -> variance / target.scale())
                    .reduce(largestPriorVariance, Math::max);
        }
    }

    /** Under sdd no row is cheap, unless they are few. */
    @Override
    public Optional<Validation> leaveOneOut(Table training, boolean asked) {
        int n = training.rows();
        if (asked) {
            return Optional.of(
                    leavingOut("crossValidation", HELD, IntStream.range(0, n).toArray(), training));
        }
        if (n < 2 || (n > ALL_ROWS && plan().residual() == Residual.SDD)) {
            return Optional.empty();
        }
        int[] rows = Seeds.sample(Seeds.stream(options.seed(), "left out"), n, n <= ALL_ROWS ? n : SAMPLED_ROWS);
        Arrays.sort(rows);
        try {
            return Optional.of(
                    leavingOut("leaveOneOut", (n <= ALL_ROWS ? "" : "of a sample, ") + HELD, rows, training));
        } catch (InvalidInputException | NumericalException e) {
            session.warn("there is no leave-one-out score: " + e.getMessage());
            return Optional.empty();
        }
    }

    @Override
    public void reportValues(Schema schema, List<Validation> validations) {
        Report report = session.report();
        var parameters = new ParameterReport(process, prior.inputNames(), new TargetNames(schema.targets()));
        parameters.report(report, prior.rowNoise().isPresent());
        parameters.reportTargets(report, validations);
        report.put("family", "gaussian").put("transform", prior.hasLogTransform() ? "log" : null);
        new LikelihoodReport(process, options, session).report(estimateLogDet);
    }

    @Override
    public void reportWork() {
        reportAccuracy(session.report());
        RunReport.time(session, process.factorTime());
    }

    /** No flags give several targets their own scales. */
    @Override
    public Optional<List<String>> repetition(List<String> given) {
        if (options.method() == Method.EIGENGP || process.targets() > 1) {
            return Optional.empty();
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
        return Optional.of(words);
    }

    private Validation leavingOut(String key, String note, int[] rows, Table training) {
        var answers = new GaussianAnswers(new TargetNames(training.schema().targets()), prior.hasLogTransform());
        List<Prediction> predictions = process.leaveOneOut(rows);
        Matrix values = training.targets().selectRows(rows);
        IntStream.range(0, predictions.size()).forEach(j -> answers.score(j, values.column(j), predictions.get(j)));
        return new Validation(key, "Left out", note, answers);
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
