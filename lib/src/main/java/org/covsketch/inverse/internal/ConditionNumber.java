package org.covsketch.inverse.internal;

import java.util.function.UnaryOperator;
import org.covsketch.KernelProduct;
import org.covsketch.Method;
import org.covsketch.krylov.CgRun;
import org.covsketch.krylov.ConjugateGradients;
import org.covsketch.krylov.Tridiagonal;
import org.covsketch.lowrank.Factor;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.operator.KernelOperator;
import org.covsketch.operator.Problem;
import org.covsketch.operator.multipole.MultipoleOperator;
import org.covsketch.support.Check;
import org.covsketch.support.Seeds;
import org.covsketch.support.Workers;

/** Estimates the condition number in the 2-norm, by Lanczos iterations for the largest eigenvalue and the smallest. */
public final class ConditionNumber {
    private static final int MOST_TRUE_ROWS = 5000;

    /** No eigenvalue is below the noise, so a Rayleigh quotient within this factor of the noise settles the smallest. */
    private static final double NEAR_NOISE = 1.01;

    private static final double MOSTLY_NOISE = 0.8;

    private static final double INNER_RESIDUAL = 1e-3;

    /** The gains in a step at which Lanczos iterations stop. The first leaves an error of a few per cent. */
    private static final double ROUGHLY = 4e-3, CLOSELY = 1e-4;

    private ConditionNumber() {}

    /** Returns whether iterating on C would cost too much, so that the estimate is for the approximation. */
    public static boolean isOfApproximation(Factorization factorization) {
        return factorization.plan().method() != Method.EXACT
                && factorization.problem().size() > MOST_TRUE_ROWS;
    }

    public static double of(Factorization factorization) {
        Problem problem = factorization.problem();
        Solver solver = factorization.solver();
        if (!isOfApproximation(factorization)) {
            boolean exact = factorization.plan().method() == Method.EXACT;
            return Math.max(
                    1,
                    norm(problem, problem::times)
                            * (exact ? norm(problem, solver::solve) : trueInverseNorm(problem, solver)));
        }
        boolean multipole = factorization.plan().product() == KernelProduct.MULTIPOLE;
        Factor factor = factorization.factor();
        Workers workers = problem.workers();
        KernelOperator k = multipole && factor.rank() == 0
                ? MultipolePcg.operator(problem, MultipoleOperator.COARSEST)
                : x -> factor.times(factor.transposeTimes(x, workers), workers);
        double inverseNorm =
                multipole && isMostlyNoise(problem, solver) ? 1 / problem.leastNoise() : norm(problem, solver::solve);
        return Math.max(1, norm(problem, x -> problem.times(k, x)) * inverseNorm);
    }

    /** Returns whether a typical eigenvalue is near the noise, so that the smallest is nearer still. */
    private static boolean isMostlyNoise(Problem problem, Solver solver) {
        Matrix z =
                Dense.gaussian(problem.size(), 1, Seeds.stream(problem.options().seed(), "condition"));
        return Dense.dot(z, solver.solve(z)) * problem.leastNoise() >= MOSTLY_NOISE * Dense.dot(z, z);
    }

    private static double trueInverseNorm(Problem problem, Solver approximate) {
        Matrix x = approximate.solve(
                Dense.gaussian(problem.size(), 1, Seeds.stream(problem.options().seed(), "condition")));
        if (Dense.dot(x, problem.times(x)) <= NEAR_NOISE * problem.leastNoise() * Dense.dot(x, x)) {
            return 1 / problem.leastNoise();
        }
        if (DenseFactorization.fits(problem.size())) {
            var dense = DenseFactorization.of(problem);
            return dense.plan().jitter() > 0 ? 1 / problem.leastNoise() : norm(problem, dense::solve);
        }
        return norm(problem, b -> {
            CgRun run = ConjugateGradients.solve(
                            problem::times, approximate::solve, b, INNER_RESIDUAL, problem.mostIterations())
                    .getFirst();
            Check.numerically(run.converged(), "estimating the condition number, %s", run.shortfall());
            return run.solution();
        });
    }

    private static double norm(Problem problem, UnaryOperator<Matrix> operator) {
        return Tridiagonal.largestEigenvalue(
                operator,
                problem.size(),
                problem.size() > MOST_TRUE_ROWS ? ROUGHLY : CLOSELY,
                Seeds.stream(problem.options().seed(), "condition"));
    }
}
