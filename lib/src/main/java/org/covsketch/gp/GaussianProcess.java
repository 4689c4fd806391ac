package org.covsketch.gp;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.covsketch.AccuracyException;
import org.covsketch.Options;
import org.covsketch.gp.internal.Audit;
import org.covsketch.gp.internal.ConditionedProcess;
import org.covsketch.gp.internal.Level;
import org.covsketch.gp.internal.Points;
import org.covsketch.gp.internal.TargetRun;
import org.covsketch.inverse.Estimate;
import org.covsketch.inverse.Interval;
import org.covsketch.inverse.Plan;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Check;
import org.covsketch.support.Lazy;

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
    private final Matrix inputs;
    private final List<Fitting> fittings;

    /** That of the first target. */
    private final Fitting fitting;

    private final Lazy<List<ConditionedProcess>> departures;
    private final Lazy<Accuracy> accuracy;

    private GaussianProcess(Matrix inputs, List<Fitting> fittings) {
        super(
                fittings.stream().map(Fitting::state).toList(),
                fittings.getFirst().process().problem().workers());
        this.inputs = inputs;
        this.fittings = fittings;
        fitting = fittings.getFirst();
        departures = new Lazy<>(() ->
                fittings.stream().flatMap(each -> each.departures().stream()).toList());
        accuracy = new Lazy<>(() -> new Accuracy(
                worstAudit(),
                fittings.stream()
                        .mapToDouble(each -> each.process().problem().rounding().scale())
                        .max()
                        .orElseThrow(),
                () -> fittings.stream()
                        .flatMapToDouble(each -> each.process().sdError().stream())
                        .max()));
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
        Matrix x = Points.of("inputs", inputs);
        return of(x, Matrix.wrap(Check.onePerRow("targets", targets, x.rows())), prior, options);
    }

    /**
     * Fits several targets with one kernel, one ratio of noise to signal and one factorisation, in little more than the time
     * of one. Each has its own mean and {@link #scale}; under a fixed prior every scale is 1. The likelihood is that of them
     * all, and the accuracy that of the worst.
     *
     * @param targets a value of each target, for each row of the inputs, or NaN where the row lacks it. A target whose rows
     *     differ from those of the one before it is fitted apart, with its own kernel
     * @throws AccuracyException as {@link #fit(double[][], double[], Prior, Options)} does
     */
    public static GaussianProcess fitSeveral(double[][] inputs, double[][] targets, Prior prior, Options options) {
        Matrix x = Points.of("inputs", inputs);
        int count = Check.atLeast("the number of targets", targets.length == 0 ? 1 : targets[0].length, 1);
        return of(x, Points.ofTargets(targets, x.rows(), count), prior, options);
    }

    private static GaussianProcess of(Matrix inputs, Matrix targets, Prior prior, Options options) {
        List<Fitting> fittings = TargetRun.of(targets).stream()
                .map(run -> Fitting.of(inputs, run, prior, options))
                .toList();
        var process = new GaussianProcess(inputs, fittings);
        Optional<String> shortfall =
                fittings.stream().flatMap(each -> each.shortfall().stream()).findFirst();
        if (shortfall.isPresent()) {
            throw new AccuracyException(shortfall.get(), process);
        }
        return process;
    }

    /** Returns the method, residual and rank in use. */
    public Plan plan() {
        return fitting.process().plan();
    }

    /** Returns the likelihood that learning ended on, never {@code AUTO}. It is empty if none was maximised, and for {@code EIGENGP}. */
    public Optional<Prior.Likelihood> likelihood() {
        return Optional.ofNullable(fitting.learned().likelihood());
    }

    /** Returns what looks wrong with the fit, one sentence each, such as a parameter at its bound. */
    public List<String> warnings() {
        return fittings.stream()
                .flatMap(each -> each.warnings().stream())
                .distinct()
                .toList();
    }

    /**
     * Returns the time taken to factor the covariance matrix, without learning, refinement or reports. For {@code
     * EIGENGP} it includes learning the basis.
     */
    public Duration factorTime() {
        return fittings.stream().map(Fitting::factorTime).reduce(Duration.ZERO, Duration::plus);
    }

    /** Returns the log marginal likelihood of the targets under the approximation. */
    public double logLikelihood() {
        return offset()
                + departures.get().stream()
                        .mapToDouble(ConditionedProcess::logLikelihood)
                        .sum();
    }

    /** Bounds the exact process's log marginal likelihood, from one pass over K. It is empty for {@code EIGENGP}. */
    public Optional<Interval> logLikelihoodBounds() {
        double offset = offset();
        return departures.get().stream()
                .flatMap(each -> each.logLikelihoodBounds().stream())
                .reduce((a, b) -> new Interval(a.lower() + b.lower(), a.upper() + b.upper()))
                .map(sum -> new Interval(sum.lower() + offset, sum.upper() + offset));
    }

    /**
     * Estimates the exact process's log marginal likelihood, at the cost of {@link org.covsketch.inverse.ErrorBounds#logDetEstimate}.
     * Unless the fit was refined, the standard error is large. It is empty for {@code EIGENGP}.
     *
     * @throws AccuracyException if the estimate does not converge; it carries the best {@code Estimate}
     */
    public Optional<Estimate> logLikelihoodEstimate() {
        List<Estimate> parts = new ArrayList<>();
        String shortfall = null;
        for (ConditionedProcess each : departures.get()) {
            try {
                each.logLikelihoodEstimate().ifPresent(parts::add);
            } catch (AccuracyException e) {
                shortfall = String.valueOf(e.getMessage());
                parts.add(e.best(Estimate.class));
            }
        }
        // The targets share one log-determinant, so their errors add.
        var sum = new Estimate(
                offset() + parts.stream().mapToDouble(Estimate::value).sum(),
                parts.stream().mapToDouble(Estimate::standardError).sum());
        if (shortfall != null) {
            throw new AccuracyException(shortfall, sum);
        }
        return parts.isEmpty() ? Optional.empty() : Optional.of(sum);
    }

    /** Measures the distance from the exact process. The first call makes at most one pass over K. */
    public Accuracy accuracy() {
        return accuracy.get();
    }

    /** Returns each input's standard deviation over its length: the larger, the more the predictions depend on it. */
    public double[] relevance() {
        return Relevance.of(kernel(), inputs);
    }

    /**
     * Predicts each training row from all the others, with the hyperparameters held, in O(n·rank²). A target minus its
     * mean here is its leave-one-out residual.
     */
    public Prediction leaveOneOut() {
        return leaveOneOut(IntStream.range(0, inputs.rows()).toArray()).getFirst();
    }

    /** Does the same for some distinct rows only, counted from 0, at that share of the cost, and returns a prediction for each target. */
    public List<Prediction> leaveOneOut(int[] rows) {
        int n = inputs.rows();
        Check.that(
                Arrays.stream(rows)
                                .filter(row -> row >= 0 && row < n)
                                .distinct()
                                .count()
                        == rows.length,
                "rows must be distinct, and from 0 to %s",
                n - 1);
        return fittings.stream()
                .flatMap(each -> each.leaveOneOut(inputs, rows).stream())
                .toList();
    }

    private double offset() {
        return fittings.stream().mapToDouble(Fitting::logLikelihoodOffset).sum();
    }

    private Audit worstAudit() {
        List<Level> levels = fittings.stream()
                .flatMap(each -> each.state().response().levels().stream())
                .toList();
        return IntStream.range(0, levels.size())
                .mapToObj(j -> departures
                        .get()
                        .get(j)
                        .audit()
                        .inUnits(Math.sqrt(levels.get(j).scale())))
                .reduce(Audit::orWorse)
                .orElseThrow();
    }
}
