package org.covsketch.gp;

import java.util.List;
import java.util.Optional;
import org.covsketch.AccuracyException;
import org.covsketch.Options;
import org.covsketch.execution.Threads;
import org.covsketch.gp.internal.Points;
import org.covsketch.inverse.Plan;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Check;
import org.covsketch.support.Workers;

/**
 * Gaussian-process classification, and regression on counts or with heavy tails: a {@link FamilyModel}, with the reports
 * on how it was fitted.
 *
 * {@snippet :
 * double[][] probabilities = FamilyProcess.fit(inputs, classes, Family.of(Family.Kind.CLASSES)).probabilities(newInputs);
 * }
 *
 * <p>A fit is a few regressions with a noise for each row, by any method of the {@link Options} but {@code EIGENGP}.
 * Instances are immutable and thread-safe.
 */
public final class FamilyProcess extends FamilyModel {
    private final FamilyFitting fitting;

    private FamilyProcess(FamilyFitting fitting, Workers workers) {
        super(fitting.state(), workers);
        this.fitting = fitting;
    }

    /** Learns a kernel with a length for each input, the mean and the family's parameters, and conditions on the data. */
    public static FamilyProcess fit(double[][] inputs, double[] targets, Family family) {
        return fit(inputs, targets, family, Prior.defaults(), Options.defaults());
    }

    /**
     * Learns what the prior leaves open, and conditions on the data with the given solver.
     *
     * @param inputs one point to a row
     * @param prior that of the latent function, with the family's own noise. It can have no trend, transform or known
     *     noise. If it is fixed, Student's degrees of freedom are 4 unless the family holds others.
     * @throws IllegalArgumentException if an argument is not valid, or the work would not fit in memory
     * @throws AccuracyException if the mode is not found within {@link Options#withMaxIterations} steps, by default 300,
     *     or a tolerance or a refinement falls short; it carries the best {@code FamilyProcess}
     */
    public static FamilyProcess fit(double[][] inputs, double[] targets, Family family, Prior prior, Options options) {
        Matrix x = Points.of("inputs", inputs);
        FamilyFitting fitting = FamilyFitting.of(
                x, Check.onePerRow("targets", targets, x.rows()).clone(), family, prior, options);
        var process = new FamilyProcess(fitting, Threads.of(options));
        if (fitting.shortfall().isPresent()) {
            throw new AccuracyException(fitting.shortfall().get(), process);
        }
        return process;
    }

    /** Returns the method, residual and rank in use. */
    public Plan plan() {
        return fitting.plan();
    }

    /** Returns the likelihood that learning ended on, never {@code AUTO}. It is empty if none was maximised. */
    public Optional<Prior.Likelihood> likelihood() {
        return Optional.ofNullable(fitting.learned().likelihood());
    }

    /** Returns what looks wrong with the fit, one sentence each. */
    public List<String> warnings() {
        return fitting.warnings();
    }

    /**
     * Returns the log marginal likelihood of the targets by Laplace's method, or for Student's family a variational lower
     * bound. For more than two classes it is the sum of the rows' leave-one-out log-probabilities.
     */
    public double logLikelihood() {
        return fitting.logLikelihood();
    }

    /** Returns how many regressions the solver in use took to find the mode. */
    public int steps() {
        return fitting.steps();
    }

    /** Returns whether the mode was found, as accurately as the options ask. Otherwise {@code fit} has thrown. */
    public boolean converged() {
        return fitting.shortfall().isEmpty();
    }

    /** Returns each input's standard deviation over its length: the larger, the more the predictions depend on it. */
    public double[] relevance() {
        return Relevance.of(kernel(), fitting.inputs());
    }
}
