package org.covsketch.krylov;

import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.covsketch.matrix.Matrix;

/**
 * Preconditioned conjugate gradients for several right-hand sides, which share each product with the matrix.
 *
 * <p>The iteration runs in rounds. Within a round it may use a cheaper, inexact product. After each, the true residual
 * replaces the running one and the search goes on in the same direction (van der Vorst and Ye 2000). If the inexact
 * product stops making progress, the exact one takes over. The preconditioner may vary a little from step to step.
 */
public final class ConjugateGradients {
    /** The ratio of a round's drift to the relative error of the product, as assumed until a round has shown it. */
    private static final double FIRST_AMPLIFICATION = 1000;

    private ConjugateGradients() {}

    /**
     * Solves CX = B until each column's true residual is within the tolerance, stagnates, or runs out of iterations.
     *
     * @param matrix gives CX
     * @param preconditioner gives P⁻¹R, in a new matrix
     */
    public static List<CgRun> solve(
            UnaryOperator<Matrix> matrix,
            UnaryOperator<Matrix> preconditioner,
            Matrix b,
            double tolerance,
            int mostIterations) {
        return solve(matrix, matrix, 0, preconditioner, b, tolerance, mostIterations);
    }

    /** Solves likewise, but iterates on a cheap product whose relative error is given, or is 0 for the exact one. */
    public static List<CgRun> solve(
            UnaryOperator<Matrix> exact,
            UnaryOperator<Matrix> cheap,
            double error,
            UnaryOperator<Matrix> preconditioner,
            Matrix b,
            double tolerance,
            int mostIterations) {
        double drift = Math.min(CgRun.MOST_DRIFT, FIRST_AMPLIFICATION * error);
        List<CgRun> runs = IntStream.range(0, b.columns())
                .mapToObj(j -> new CgRun(b.columnRange(j, 1), tolerance, mostIterations, drift))
                .toList();
        UnaryOperator<Matrix> product = cheap;
        for (List<CgRun> open = those(runs, CgRun::isOpen); !open.isEmpty(); open = those(open, CgRun::isOpen)) {
            for (List<CgRun> stepping = open; !stepping.isEmpty(); stepping = those(stepping, CgRun::isStepping)) {
                apply(preconditioner, stepping, CgRun::runningResidual, CgRun::turn);
                apply(product, those(stepping, CgRun::isStepping), CgRun::direction, CgRun::step);
            }
            apply(exact, open, CgRun::candidate, CgRun::check);
            if (open.stream().anyMatch(CgRun::needsExactProduct)) {
                product = exact;
                open.forEach(CgRun::goOnExactly);
            }
        }
        return runs;
    }

    private static List<CgRun> those(List<CgRun> runs, Predicate<CgRun> test) {
        return runs.stream().filter(test).toList();
    }

    /** Applies an operator to one vector of each run, all at once, and hands each run its result. */
    private static void apply(
            UnaryOperator<Matrix> operator,
            List<CgRun> runs,
            Function<CgRun, Matrix> vector,
            BiConsumer<CgRun, Matrix> use) {
        if (runs.isEmpty()) {
            return;
        }
        Matrix block = Matrix.zeros(vector.apply(runs.getFirst()).rows(), runs.size());
        for (int j = 0; j < runs.size(); j++) {
            block.columnRange(j, 1).assign(vector.apply(runs.get(j)));
        }
        Matrix results = operator.apply(block);
        for (int j = 0; j < runs.size(); j++) {
            use.accept(runs.get(j), results.columnRange(j, 1));
        }
    }
}
