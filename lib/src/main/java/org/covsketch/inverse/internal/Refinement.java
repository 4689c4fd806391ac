package org.covsketch.inverse.internal;

import java.util.List;
import org.covsketch.krylov.ConjugateGradients;
import org.covsketch.matrix.Matrix;

/** Solves the true system by conjugate gradients, with a factorisation as the preconditioner. */
public final class Refinement {
    private Refinement() {}

    /** Refines each column to the plan's relative residual. */
    public static List<ConjugateGradients.Run> solve(Factorization factorization, Matrix b) {
        return solve(factorization, b, factorization.problem().mostIterations());
    }

    /** Refines where only the planner asked for it, and so gives up at three times the cost that it allowed. */
    public static List<ConjugateGradients.Run> solveUnasked(Factorization factorization, Matrix b) {
        long affordable = (long) (3 * CostModel.WORTH_SPENDING / new CostModel(factorization.problem()).pass());
        return solve(
                factorization,
                b,
                Math.clamp(affordable, 1, factorization.problem().mostIterations()));
    }

    private static List<ConjugateGradients.Run> solve(Factorization factorization, Matrix b, int mostIterations) {
        double tolerance = factorization.plan().refinement().orElseThrow();
        return ConjugateGradients.solve(
                factorization.problem()::times, factorization.solver()::solve, b, tolerance, mostIterations);
    }
}
