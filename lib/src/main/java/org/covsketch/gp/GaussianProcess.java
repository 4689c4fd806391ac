package org.covsketch.gp;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.covsketch.AccuracyException;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.execution.SlowPath;
import org.covsketch.execution.Threads;
import org.covsketch.gp.eigen.EigenGp;
import org.covsketch.gp.internal.ConditionedProcess;
import org.covsketch.gp.internal.ModelState;
import org.covsketch.gp.internal.Points;
import org.covsketch.gp.internal.Regression;
import org.covsketch.gp.learn.Hyperparameters;
import org.covsketch.gp.learn.Learner;
import org.covsketch.inverse.Estimate;
import org.covsketch.inverse.Interval;
import org.covsketch.inverse.Plan;
import org.covsketch.inverse.internal.Blueprint;
import org.covsketch.inverse.internal.Planner;
import org.covsketch.kernel.internal.KernelCovariance;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.matrix.Matrix;
import org.covsketch.operator.Problem;
import org.covsketch.support.Check;
import org.covsketch.support.Lazy;
import org.covsketch.support.Mean;
import org.jspecify.annotations.Nullable;

/**
 * Gaussian-process regression: a {@link Model}, with the reports on how it was fitted.
 *
 * {@snippet :
 * Prediction prediction = GaussianProcess.fit(inputs, targets).predict(newInputs);
 * }
 *
 * <p>Learning costs the same at any n beyond a few thousand. Conditioning costs what {@link org.covsketch.Method} and
 * {@link org.covsketch.Residual} say. Instances are immutable and thread-safe.
 */
public final class GaussianProcess extends Model {
    private final ConditionedProcess conditioned;
    private final Matrix inputs;
    private final List<String> warnings;
    private final Duration factorTime;
    private final Prior.@Nullable Likelihood likelihood;

    private final Lazy<Accuracy> accuracy;

    private GaussianProcess(
            Hyperparameters learned, Matrix inputs, ConditionedProcess conditioned, Duration factorTime) {
        super(
                new ModelState(
                        learned.kernel(),
                        learned.noise(),
                        learned.mean(),
                        inputs.columns(),
                        conditioned.predictor(),
                        Map.of()),
                conditioned.problem().workers());
        this.conditioned = conditioned;
        this.inputs = inputs;
        this.factorTime = factorTime;
        likelihood = learned.likelihood();
        warnings = Stream.concat(learned.warnings().stream(), conditioned.warnings().stream())
                .toList();
        accuracy = new Lazy<>(() -> new Accuracy(
                conditioned.audit(), conditioned.problem().rounding().scale()));
    }

    /** Learns a kernel with a length for each input, the noise and the mean, and conditions on the data. */
    public static GaussianProcess fit(double[][] inputs, double[] targets) {
        return fit(inputs, targets, Prior.defaults(), Options.defaults());
    }

    /**
     * Learns what the prior leaves open, and conditions on the data with the given solver.
     *
     * @param inputs one point to a row
     * @throws IllegalArgumentException if an argument is not valid, or the work would not fit in memory
     * @throws AccuracyException if a tolerance or a refinement falls short; it carries the best {@code GaussianProcess}
     */
    public static GaussianProcess fit(double[][] inputs, double[] targets, Prior prior, Options options) {
        SlowPath.warn();
        Matrix x = Points.of("inputs", inputs);
        Check.onePerRow("targets", targets, x.rows());
        if (options.method() == Method.EIGENGP) {
            return fitEigenGp(x, targets, prior, options);
        }
        Planner.check(options, x.rows());
        Hyperparameters learned = Learner.learn(x, targets, prior, options.seed(), Threads.of(options));

        long start = System.nanoTime();
        double[] noise = Arrays.stream(prior.rowNoise().orElseGet(() -> new double[x.rows()]))
                .map(known -> known + learned.noise())
                .toArray();
        Matrix y = Matrix.wrap(
                Arrays.stream(targets).map(target -> target - learned.mean()).toArray());
        Blueprint blueprint = Planner.forRegression(
                Problem.of(new KernelCovariance(learned.kernel(), x), noise, options), !prior.isFixed());
        var regression = new Regression(learned.kernel(), x, blueprint, y);
        Duration factorTime = Duration.ofNanos(System.nanoTime() - start).minus(regression.refiningTime());
        var process = new GaussianProcess(learned, x, regression, factorTime);
        Optional<String> shortfall = regression.shortfall();
        if (shortfall.isPresent()) {
            throw new AccuracyException(shortfall.get(), process);
        }
        return process;
    }

    private static GaussianProcess fitEigenGp(Matrix x, double[] targets, Prior prior, Options options) {
        Hyperparameters first = Learner.learn(
                x, targets, EigenGp.startingPrior(x, prior, options), options.seed(), Threads.of(options));
        long start = System.nanoTime();
        EigenGp fit = EigenGp.fit(x, targets, first, prior, options);
        return new GaussianProcess(fit.hyperparameters(), x, fit, Duration.ofNanos(System.nanoTime() - start));
    }

    /** Returns the method, residual and rank in use. */
    public Plan plan() {
        return conditioned.plan();
    }

    /** Returns the likelihood that learning ended on, never {@code AUTO}. It is empty if none was maximised, and for {@code EIGENGP}. */
    public Optional<Prior.Likelihood> likelihood() {
        return Optional.ofNullable(likelihood);
    }

    /** Returns what looks wrong with the fit, one sentence each, such as a parameter at its bound. */
    public List<String> warnings() {
        return warnings;
    }

    /**
     * Returns the time taken to factor the covariance matrix, without learning, refinement or reports. For {@code
     * EIGENGP} it includes learning the basis.
     */
    public Duration factorTime() {
        return factorTime;
    }

    /** Returns the log marginal likelihood of the targets under the approximation. */
    public double logLikelihood() {
        return conditioned.logLikelihood();
    }

    /** Bounds the exact process's log marginal likelihood, from one pass over K. It is empty for {@code EIGENGP}. */
    public Optional<Interval> logLikelihoodBounds() {
        return conditioned.logLikelihoodBounds();
    }

    /**
     * Estimates the exact process's log marginal likelihood, at the cost of {@link org.covsketch.inverse.ErrorBounds#logDetEstimate}.
     * Unless the fit was refined, the standard error is large. It is empty for {@code EIGENGP}.
     *
     * @throws AccuracyException if the estimate does not converge; it carries the best {@code Estimate}
     */
    public Optional<Estimate> logLikelihoodEstimate() {
        return conditioned.logLikelihoodEstimate();
    }

    /** Measures the distance from the exact process. The first call makes at most one pass over K. */
    public Accuracy accuracy() {
        return accuracy.get();
    }

    /** Returns each input's standard deviation over its length: the larger, the more the predictions depend on it. */
    public double[] relevance() {
        double[] lengths = Kernels.lengths(kernel(), inputs);
        int[] categories = Kernels.categories(kernel(), lengths.length);
        return IntStream.range(0, lengths.length)
                .mapToDouble(j -> Arrays.binarySearch(categories, j) >= 0
                        ? Mean.deviationOfLabels(inputs.column(j)) / lengths[j]
                        : standardDeviation(inputs.column(j)) / lengths[j])
                .toArray();
    }

    /**
     * Predicts each training row from all the others, with the hyperparameters held, in O(n·rank²). A target minus its
     * mean here is its leave-one-out residual.
     */
    public Prediction leaveOneOut() {
        double[] precisions = conditioned.solver().inverseDiagonal();
        double[] noise = conditioned.problem().noise(),
                means = new double[noise.length],
                variances = new double[noise.length];
        // The solve and the diagonal must come from one matrix, so the refined solution is of no use here.
        Matrix alpha = conditioned.solver().solve(conditioned.targets());
        Arrays.setAll(means, i -> mean() + conditioned.targets().get(i, 0) - alpha.get(i, 0) / precisions[i]);
        Arrays.setAll(variances, i -> Math.max(0, 1 / precisions[i] - noise[i]));
        return new Prediction(means, variances, noise);
    }

    private static double standardDeviation(double[] values) {
        return values.length < 2 ? 0 : Mean.of(values).standardError() * Math.sqrt(values.length);
    }
}
