package org.covsketch.inverse.internal;

import java.util.List;
import org.covsketch.KernelProduct;
import org.covsketch.inverse.Plan;
import org.covsketch.krylov.ConjugateGradients;
import org.covsketch.matrix.Matrix;
import org.covsketch.operator.HeldOperator;
import org.covsketch.operator.KernelOperator;
import org.covsketch.operator.Problem;
import org.covsketch.operator.TiledOperator;

/** Solves the true system by conjugate gradients, with the product that the plan names. */
public final class Refinement {
    /** A multipole product costs little, but not so little that a solve which nobody asked for may run on and on. */
    private static final int MOST_UNASKED_MULTIPOLE_ITERATIONS = 150;

    private Refinement() {}

    /** Refines each column to the plan's relative residual. Whatever the product holds is freed before this returns. */
    public static List<RefinedSolution> solve(Factorization factorization, Matrix b) {
        return solve(factorization, b, factorization.problem().mostIterations());
    }

    /** Refines where only the planner asked for it, and so gives up at a few times the cost that it would allow. */
    public static List<RefinedSolution> solveUnasked(Factorization factorization, Matrix b) {
        Problem problem = factorization.problem();
        if (factorization.plan().product() == KernelProduct.MULTIPOLE) {
            return solve(factorization, b, problem.options().maxIterations().orElse(MOST_UNASKED_MULTIPOLE_ITERATIONS));
        }
        var cost = new CostModel(problem);
        double each = factorization.plan().product() == KernelProduct.HELD
                ? cost.heldProduct(HeldOperator.share(problem))
                : cost.pass();
        return solve(
                factorization,
                b,
                Math.clamp((long) (2 * CostModel.WORTH_SPENDING / each), 1, problem.mostIterations()));
    }

    static KernelOperator operator(Problem problem, KernelProduct product) {
        return switch (product) {
            case HELD -> new HeldOperator(problem);
            case MULTIPOLE -> MultipoleRefinement.operator(problem, MultipoleRefinement.definiteAccuracy(problem));
            case TILES, AUTO -> new TiledOperator(problem.k(), problem.workers());
        };
    }

    private static List<RefinedSolution> solve(Factorization factorization, Matrix b, int mostIterations) {
        Problem problem = factorization.problem();
        Plan plan = factorization.plan();
        if (plan.product() == KernelProduct.MULTIPOLE) {
            return MultipoleRefinement.solve(factorization, b, mostIterations);
        }
        double tolerance = plan.refinement().orElseThrow();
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
                    .map(run -> RefinedSolution.measured(run, tolerance))
                    .toList();
        }
    }
}
