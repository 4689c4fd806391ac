package org.covsketch.gp;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.execution.SlowPath;
import org.covsketch.execution.Threads;
import org.covsketch.gp.eigen.EigenGp;
import org.covsketch.gp.internal.BlockRunner;
import org.covsketch.gp.internal.ConditionedProcess;
import org.covsketch.gp.internal.LeaveOneOut;
import org.covsketch.gp.internal.ModelState;
import org.covsketch.gp.internal.Regression;
import org.covsketch.gp.internal.Regressors;
import org.covsketch.gp.internal.Response;
import org.covsketch.gp.internal.TargetMoments;
import org.covsketch.gp.internal.TargetRun;
import org.covsketch.gp.internal.Trend;
import org.covsketch.gp.learn.Hyperparameters;
import org.covsketch.gp.learn.Learner;
import org.covsketch.gp.learn.Spheres;
import org.covsketch.inverse.internal.Blueprint;
import org.covsketch.inverse.internal.LeastSquares;
import org.covsketch.inverse.internal.Planner;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.internal.KernelCovariance;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.operator.Problem;
import org.covsketch.support.Check;
import org.covsketch.support.Pick;
import org.covsketch.support.Workers;
import org.jspecify.annotations.Nullable;

/**
 * The work of a fit: the prior's open values learned, and the process conditioned on the data.
 * @param rows those of the caller's that have these targets, in order
 * @param process conditioned on the response's sides
 * @param logJacobian what a transform adds to the log likelihood
 * @param shortfall says which accuracy that was asked for was not reached
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Fitting(
        int[] rows,
        Hyperparameters learned,
        ModelState state,
        ConditionedProcess process,
        double logJacobian,
        List<String> warnings,
        Duration factorTime,
        Optional<String> shortfall) {
    static Fitting of(Matrix inputs, TargetRun run, Prior prior, Options options) {
        SlowPath.warn();
        int[] rows = run.rows();
        Check.that(rows.length > 0, "a target has no value in any row");
        var work = rows.length == inputs.rows()
                ? new Work(inputs, run, prior, options)
                : new Work(inputs.selectRows(rows), run, prior.forRows(rows, inputs.rows()), options);
        return options.method() == Method.EIGENGP ? work.eigenGp() : work.regression();
    }

    /** Returns for each target the process of its departure from its mean and trend, at a scale of 1. */
    List<ConditionedProcess> departures() {
        Response response = state.response();
        if (response.sideCount() == 1) {
            return List.of(process);
        }
        Trend trend = state.trend();
        Matrix all = trend == null
                ? Matrix.identity(response.targets())
                : trend.fit().departures();
        return IntStream.range(0, response.targets())
                .mapToObj(j -> process.combine(
                        Dense.scale(1 / Math.sqrt(response.levels().get(j).scale()), all.columnRange(j, 1))))
                .toList();
    }

    /** Returns what turns the sum of the departures' log likelihoods into that of the data. */
    double logLikelihoodOffset() {
        double logScales = state.response().levels().stream()
                .mapToDouble(level -> Math.log(level.scale()))
                .sum();
        return logJacobian - rows.length * logScales / 2;
    }

    /** Predicts some of the caller's rows from all the others. One that lacks these targets is left out already. */
    List<Prediction> leaveOneOut(Matrix inputs, int[] asked) {
        int[] places =
                Arrays.stream(asked).map(row -> Arrays.binarySearch(rows, row)).toArray();
        int[] own = IntStream.range(0, asked.length).filter(i -> places[i] >= 0).toArray(),
                others =
                        IntStream.range(0, asked.length)
                                .filter(i -> places[i] < 0)
                                .toArray();
        Response response = state.response();
        List<Prediction> left = Prediction.ofTargets(
                response,
                LeaveOneOut.moments(process, response, Pick.at(places, own)),
                Pick.at(process.problem().noise(), Pick.at(places, own)));
        if (others.length == 0) {
            return left;
        }
        Matrix points = inputs.selectRows(Pick.at(asked, others));
        List<Prediction> unseen = Prediction.ofTargets(
                response,
                new BlockRunner(state.predictor(), process.problem().workers())
                        .heavy(points, left.size() + 1, new TargetMoments(state)::moments),
                state.noise(points));
        return IntStream.range(0, left.size())
                .mapToObj(j -> Prediction.merged(List.of(left.get(j), unseen.get(j)), new int[][] {own, others}))
                .toList();
    }

    private static final class Work {
        private final Matrix inputs;
        private final int[] rows;
        private final Matrix values;
        private final Prior prior;
        private final Options options;
        private final List<String> warnings = new ArrayList<>();
        private final @Nullable Regressors regressors;
        private final Matrix slopes;

        Work(Matrix inputs, TargetRun run, Prior prior, Options options) {
            rows = run.rows();
            this.inputs = inputs;
            this.prior = prior;
            this.options = options;
            Optional<long[]> lines = prior.lineNumbers().filter(numbers -> numbers.length == inputs.rows());
            values = Response.transformed(
                    run.values(),
                    prior.hasLogTransform(),
                    row -> lines.map(numbers -> "line " + numbers[row]).orElse("row " + (row + 1)));
            regressors = prior.hasLinearTrend() ? regressors() : null;
            slopes = regressors == null ? Matrix.zeros(inputs.rows(), 0) : regressors.slopes(inputs);
        }

        Fitting regression() {
            Planner.check(options, inputs.rows());
            Hyperparameters learned = learn(prior);
            long start = System.nanoTime();
            double[] noise = Kernels.noise(learned.kernel(), learned.noise(), inputs);
            prior.rowNoise().ifPresent(known -> Dense.add(1, Matrix.wrap(known), Matrix.wrap(noise)));
            Blueprint blueprint =
                    Planner.forRegression(Problem.of(new KernelCovariance(learned.kernel(), inputs), noise, options));
            var regression = new Regression(
                    learned.kernel(), inputs, blueprint, response(learned).sides(inputs, values));
            return finish(learned, regression, since(start).minus(regression.refiningTime()), regression.shortfall());
        }

        /** The basis is learned on what a least-squares trend leaves, and the trend is then estimated under that basis. */
        Fitting eigenGp() {
            Check.that(
                    values.columns() == 1,
                    "the method eigengp learns its basis for one target, so it cannot fit several");
            Hyperparameters first = learn(EigenGp.startingPrior(inputs, prior, options));
            long start = System.nanoTime();
            if (regressors == null) {
                EigenGp fit = EigenGp.fit(inputs, values.column(0), first, prior, options);
                return finish(fit.hyperparameters(), fit, since(start), Optional.empty());
            }
            Matrix sides = response(first).sides(inputs, values);
            Matrix departures = LeastSquares.of(Gemm.gram(Form.TN, sides, Workers.SERIAL), 1)
                    .departures();
            double[] level =
                    Gemm.product(Form.NN, sides, departures, Workers.SERIAL).column(0);
            EigenGp fit = EigenGp.fit(inputs, level, first, prior.withMean(0), options);
            Hyperparameters learned = fit.hyperparameters();
            return finish(
                    learned,
                    fit.conditionedOn(response(learned).sides(inputs, values)),
                    since(start),
                    Optional.empty());
        }

        private Hyperparameters learn(Prior start) {
            return Learner.learn(inputs, values, slopes, start, options.seed(), Threads.of(options));
        }

        private Response response(Hyperparameters learned) {
            return new Response(learned.levels(), regressors, prior.hasLogTransform());
        }

        private Fitting finish(
                Hyperparameters learned, ConditionedProcess process, Duration time, Optional<String> shortfall) {
            warnings.addAll(learned.warnings());
            warnings.addAll(process.warnings());
            return new Fitting(
                    rows,
                    learned,
                    ModelState.of(learned.kernel(), learned.noise(), response(learned), inputs, process),
                    process,
                    prior.hasLogTransform() ? -Arrays.stream(values.data()).sum() : 0,
                    List.copyOf(warnings),
                    time,
                    shortfall);
        }

        /** The numbers of labels are no quantities, so they get no slope. Nor does a longitude, whose slope would have a seam. */
        private Regressors regressors() {
            int count = inputs.columns();
            Optional<Kernel> given = prior.kernel().map(kernel -> Spheres.apply(prior, kernel, count));
            given.ifPresent(kernel -> Kernels.checkInputs(kernel, count));
            int[] longitudes = given.map(kernel -> Kernels.longitudes(kernel, count))
                    .orElseGet(() -> Arrays.stream(prior.sphere()).limit(1).toArray());
            int[] labels = prior.kernel()
                    .map(kernel -> Kernels.categories(kernel, count))
                    .orElseGet(prior::categories);
            int[] candidates = IntStream.range(0, count)
                    .filter(d -> Arrays.binarySearch(labels, d) < 0 && Arrays.binarySearch(longitudes, d) < 0)
                    .toArray();
            Check.that(
                    inputs.rows() > candidates.length + (prior.isFixed() ? 0 : 1),
                    "a linear trend in %s inputs has %s coefficients, which %s rows are too few for",
                    candidates.length,
                    candidates.length + 1,
                    inputs.rows());
            Regressors found = Regressors.of(inputs, candidates);
            List<String> names = prior.inputNames();
            String dropped = Arrays.stream(candidates)
                    .filter(d -> Arrays.binarySearch(found.inputs(), d) < 0)
                    .mapToObj(d -> names.size() == count ? names.get(d) : "input " + (d + 1))
                    .collect(Collectors.joining(", "));
            if (!dropped.isEmpty()) {
                warnings.add("the trend has no slope for what is constant, or follows from the inputs before it: "
                        + dropped);
            }
            return found;
        }

        private static Duration since(long start) {
            return Duration.ofNanos(System.nanoTime() - start);
        }
    }
}
