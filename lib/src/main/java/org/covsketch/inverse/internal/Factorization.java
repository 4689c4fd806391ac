package org.covsketch.inverse.internal;

import java.util.List;
import java.util.Set;
import java.util.random.RandomGenerator;
import org.covsketch.Method;
import org.covsketch.Residual;
import org.covsketch.inverse.Plan;
import org.covsketch.lowrank.Factor;
import org.covsketch.lowrank.LowRank;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.operator.Problem;
import org.covsketch.support.Seeds;
import org.jspecify.annotations.Nullable;

/**
 * A problem, factored.
 *
 * @param shortfall by how much the factor missed its tolerance, if it did
 */
public record Factorization(
        Problem problem, Solver solver, Plan plan, @Nullable String shortfall) {
    /** Returns P⁻¹B. */
    public Matrix solve(Matrix b) {
        return solver.solve(b, problem.workers());
    }

    /** Solves the true system for each column, with P as the preconditioner. */
    public List<ConjugateGradients.Run> refine(Matrix b, double tolerance) {
        return refine(b, tolerance, problem.mostIterations());
    }

    private List<ConjugateGradients.Run> refine(Matrix b, double tolerance, int mostIterations) {
        return ConjugateGradients.solve(problem::times, this::solve, b, tolerance, mostIterations);
    }

    /** Refines where nobody asked for it, and so gives up at three times the cost that the planner allowed. */
    public List<ConjugateGradients.Run> refineUnasked(Matrix b, double tolerance) {
        long affordable = (long) (3 * CostModel.WORTH_SPENDING / new CostModel(problem).pass());
        return refine(b, tolerance, Math.clamp(affordable, 1, problem.mostIterations()));
    }

    /** Returns the low-rank factor, or for the dense solver a pivoted factor of K to its numerical rank. */
    public Factor factor() {
        if (solver instanceof WoodburySolver woodbury) {
            return woodbury.factor();
        }
        return LowRank.find(
                        problem.k(),
                        problem.options().withMethod(Method.PIVOTED).withRank(problem.size()),
                        problem.workers())
                .factor();
    }

    /** Returns whether a pass over K, made only for a report, would be small beside the work so far or quick anyway. */
    public boolean affordsPass() {
        var cost = new CostModel(problem);
        boolean quadraticAlready =
                Set.of(Method.EXACT, Method.SKETCH, Method.PROJECTION).contains(plan.method())
                        || plan.residual() == Residual.SDD;
        return quadraticAlready || cost.pass() <= Math.max(CostModel.WORTH_REPORTING, cost.factor(plan.rank()));
    }

    /** Returns the condition number of C: the norm of P⁻¹ by Lanczos, times the norm of C or of UUᵀ + noise. */
    public double condition() {
        RandomGenerator random = Seeds.stream(problem.options().seed(), "condition");
        int n = problem.size();
        double largest = solver instanceof WoodburySolver woodbury
                ? Tridiagonal.largestEigenvalue(x -> lowRankTimes(woodbury.factor(), x), n, random)
                : Tridiagonal.largestEigenvalue(problem::times, n, random);
        return Math.max(1, largest * Tridiagonal.largestEigenvalue(this::solve, n, random));
    }

    private Matrix lowRankTimes(Factor factor, Matrix x) {
        Matrix product = factor.times(factor.transposeTimes(x, problem.workers()), problem.workers());
        Dense.add(1, Dense.scaleRows(problem.noise(), x.copy()), product);
        return product;
    }
}
