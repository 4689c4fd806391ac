package org.covsketch.inverse.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.random.RandomGenerator;
import org.covsketch.AccuracyException;
import org.covsketch.inverse.Estimate;
import org.covsketch.krylov.Quadrature;
import org.covsketch.lowrank.Factor;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.operator.KernelOperator;
import org.covsketch.operator.Problem;
import org.covsketch.residual.ResidualInverse;
import org.covsketch.support.Mean;
import org.covsketch.support.Seeds;

/** Estimates log det C as log det P plus the trace of log(P⁻¹C), from random probes of covariance P. */
final class LogDetEstimate {
    private static final int PROBES_A_BATCH = 16;
    private static final int MOST_ROUGH_PROBES = 64, MOST_PROBES = 4096;

    /** The standard error, for each row, of a rough estimate. */
    private static final double ERROR_A_ROW = 1e-3;

    /** Its square is far below {@link #ERROR_A_ROW}. */
    private static final double RESIDUAL = 3e-3;

    private LogDetEstimate() {}

    static Estimate roughly(Factorization factorization) {
        return of(factorization, ERROR_A_ROW * factorization.problem().size(), MOST_ROUGH_PROBES, _ -> true)
                .orElseThrow();
    }

    /** Adds probes until the standard error is below the goal, unless the test declines the number that this would still take. */
    static Optional<Estimate> within(double goal, Factorization factorization, DoublePredicate affordable) {
        Optional<Estimate> estimate =
                affordable.test(PROBES_A_BATCH) ? of(factorization, goal, MOST_PROBES, affordable) : Optional.empty();
        if (estimate.isPresent() && estimate.get().standardError() >= goal) {
            throw new AccuracyException(
                    "after " + MOST_PROBES + " probes the log-determinant still has a standard error of "
                            + (float) estimate.get().standardError(),
                    estimate.get());
        }
        return estimate;
    }

    private static Optional<Estimate> of(
            Factorization factorization, double goal, int mostProbes, DoublePredicate affordable) {
        Problem problem = factorization.problem();
        WoodburySolver solver = factorization.forProbes();
        int n = problem.size();
        RandomGenerator random = Seeds.stream(problem.options().seed(), "probes");
        List<Quadrature> runs = new ArrayList<>();
        try (KernelOperator k =
                PcgSolver.faithfulOperator(problem, factorization.plan().product())) {
            while (true) {
                runs.addAll(Quadrature.of(
                        x -> problem.times(k, x),
                        solver::solve,
                        probes(solver, random),
                        RESIDUAL,
                        problem.mostIterations()));
                // Only the probes' directions count: their lengths would add nothing but variance.
                Mean correction =
                        Mean.of(runs.stream().mapToDouble(run -> n * run.log()).toArray());
                var estimate = new Estimate(
                        solver.logDet() + correction.value(), Math.max(Double.MIN_NORMAL, correction.standardError()));
                if (!runs.stream().allMatch(Quadrature::converged)) {
                    throw new AccuracyException(
                            "the estimate of the log-determinant did not converge in " + problem.mostIterations()
                                    + " iterations; raise the rank or the iterations",
                            estimate);
                }
                if (estimate.standardError() < goal || runs.size() == mostProbes) {
                    return Optional.of(estimate);
                }
                if (!affordable.test(runs.size() * (Math.pow(estimate.standardError() / goal, 2) - 1))) {
                    return Optional.empty();
                }
            }
        }
    }

    private static Matrix probes(WoodburySolver solver, RandomGenerator random) {
        Factor factor = solver.factor();
        Matrix probes = ((ResidualInverse.Factored) solver.residual())
                .colour(Dense.gaussian(factor.size(), PROBES_A_BATCH, random));
        Dense.add(1, factor.times(Dense.gaussian(factor.rank(), PROBES_A_BATCH, random), solver.workers()), probes);
        return probes;
    }
}
