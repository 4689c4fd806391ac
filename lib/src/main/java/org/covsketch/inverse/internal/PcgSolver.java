package org.covsketch.inverse.internal;

import java.util.List;
import java.util.Optional;
import org.covsketch.KernelProduct;
import org.covsketch.inverse.Plan;
import org.covsketch.krylov.ConjugateGradients;
import org.covsketch.krylov.Quadrature;
import org.covsketch.matrix.Matrix;
import org.covsketch.operator.KernelOperator;
import org.covsketch.operator.Problem;
import org.covsketch.operator.SingleOperator;
import org.covsketch.operator.TiledOperator;

/** Refinement: solves the true system by preconditioned conjugate gradients (PCG), with the product that the plan names. */
public final class PcgSolver {
    /** A multipole product costs little, but not so little that a solve which nobody asked for may run on and on. */
    private static final int MOST_UNASKED_MULTIPOLE_ITERATIONS = 150;

    /** A report is not begun with fewer iterations to spend than it typically takes. */
    private static final int FEW_ITERATIONS = 25;

    private PcgSolver() {}

    /** Refines each column to the plan's relative residual. Whatever the product holds is freed before this returns. */
    public static List<PcgSolution> solve(Factorization factorization, Matrix b) {
        return solve(factorization, b, factorization.plan().refinement().orElseThrow());
    }

    static List<PcgSolution> solve(Factorization factorization, Matrix b, double tolerance) {
        return solve(factorization, b, tolerance, factorization.problem().mostIterations());
    }

    /** Refines where only the planner asked for it, and so gives up at a few times the cost that it would allow. */
    public static List<PcgSolution> solveUnasked(Factorization factorization, Matrix b) {
        Problem problem = factorization.problem();
        double tolerance = factorization.plan().refinement().orElseThrow();
        if (factorization.plan().product() == KernelProduct.MULTIPOLE) {
            return solve(
                    factorization,
                    b,
                    tolerance,
                    problem.options().maxIterations().orElse(MOST_UNASKED_MULTIPOLE_ITERATIONS));
        }
        double each = new CostModel(problem).product(factorization.plan().product());
        return solve(
                factorization,
                b,
                tolerance,
                Math.clamp((long) (2 * CostModel.WORTH_SPENDING / each), 1, problem.mostIterations()));
    }

    /** Returns bᵀC⁻¹b for each column, to about the square of the tolerance, unless that would take, or turns out to take, more than a report is worth. */
    public static Optional<double[]> formsIfQuick(Factorization factorization, Matrix b, double tolerance) {
        Problem problem = factorization.problem();
        var cost = new CostModel(problem);
        double each = SingleOperator.isFaithful(problem)
                ? cost.singleProduct(b.columns())
                : cost.pass() + cost.singleProduct(b.columns());
        int affordable = (int) Math.min(problem.mostIterations(), CostModel.WORTH_SPENDING / each);
        if (affordable < FEW_ITERATIONS) {
            return Optional.empty();
        }
        try (KernelOperator k = faithfulOperator(problem, KernelProduct.SINGLE)) {
            List<Quadrature> runs =
                    Quadrature.of(x -> problem.times(k, x), factorization.forProbes()::solve, b, tolerance, affordable);
            return runs.stream().allMatch(Quadrature::converged)
                    ? Optional.of(runs.stream().mapToDouble(Quadrature::inverse).toArray())
                    : Optional.empty();
        }
    }

    /** Returns the plan's product if no pass in double precision need correct it, and otherwise the tiled one. */
    public static KernelOperator faithfulOperator(Problem problem, KernelProduct product) {
        if (product != KernelProduct.MULTIPOLE && !SingleOperator.isFaithful(problem)) {
            return operator(problem, KernelProduct.TILES);
        }
        KernelOperator operator = operator(problem, product);
        if (operator instanceof SingleOperator single && !single.isFaithful()) {
            operator.close();
            return operator(problem, KernelProduct.TILES);
        }
        return operator;
    }

    private static KernelOperator operator(Problem problem, KernelProduct product) {
        return switch (product) {
            case HELD, SINGLE -> new SingleOperator(problem, product == KernelProduct.HELD);
            case MULTIPOLE -> MultipolePcg.operator(problem, MultipolePcg.definiteAccuracy(problem));
            case TILES, AUTO -> new TiledOperator(problem.k(), problem.workers());
        };
    }

    private static List<PcgSolution> solve(
            Factorization factorization, Matrix b, double tolerance, int mostIterations) {
        Problem problem = factorization.problem();
        Plan plan = factorization.plan();
        if (plan.product() == KernelProduct.MULTIPOLE) {
            return MultipolePcg.solve(factorization, b, tolerance, mostIterations);
        }
        try (KernelOperator cheap = operator(problem, plan.product())) {
            return ConjugateGradients.solve(
                            problem::times,
                            x -> problem.times(cheap, x),
                            cheap.error(),
                            factorization.preconditioner(),
                            b,
                            tolerance,
                            mostIterations)
                    .stream()
                    .map(run -> PcgSolution.measured(run, tolerance))
                    .toList();
        }
    }
}
