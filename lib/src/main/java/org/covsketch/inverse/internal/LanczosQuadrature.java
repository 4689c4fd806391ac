package org.covsketch.inverse.internal;

import java.util.List;
import java.util.random.RandomGenerator;
import org.covsketch.AccuracyException;
import org.covsketch.inverse.Estimate;
import org.covsketch.krylov.ConjugateGradients;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.operator.Problem;
import org.covsketch.residual.ResidualInverse;
import org.covsketch.support.Mean;
import org.covsketch.support.Seeds;

/** Estimates log det C as log det P plus the trace of log(P⁻¹C), from random probes of covariance P. */
final class LanczosQuadrature {
    private static final int PROBES = 16;

    /** A quadrature's error goes as the square of the residual. */
    private static final double RESIDUAL = 1e-4;

    private LanczosQuadrature() {}

    static Estimate logDet(Problem problem, WoodburySolver solver) {
        RandomGenerator random = Seeds.stream(problem.options().seed(), "probes");
        Matrix probes =
                ((ResidualInverse.Factored) solver.residual()).colour(Dense.gaussian(problem.size(), PROBES, random));
        Dense.add(
                1,
                solver.factor().times(Dense.gaussian(solver.factor().rank(), PROBES, random), problem.workers()),
                probes);
        List<ConjugateGradients.Run> runs =
                ConjugateGradients.solve(problem::times, solver::solve, probes, RESIDUAL, problem.mostIterations());
        // Only the probes' directions count: their lengths would add nothing but variance.
        Mean correction = Mean.of(runs.stream()
                .mapToDouble(run -> problem.size() * run.logQuadrature())
                .toArray());
        var estimate = new Estimate(
                solver.logDet() + correction.value(), Math.max(Double.MIN_NORMAL, correction.standardError()));
        for (ConjugateGradients.Run run : runs) {
            if (!run.converged()) {
                throw new AccuracyException("estimating the log-determinant, " + run.shortfall(), estimate);
            }
        }
        return estimate;
    }
}
