package org.covsketch.inverse.internal;

import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Cholesky;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.operator.Problem;
import org.covsketch.operator.Rounding;
import org.covsketch.support.Check;
import org.covsketch.support.Memory;
import org.covsketch.support.Workers;

/**
 * The Cholesky factor of the whole matrix.
 *
 * @param lower the factor, in the lower triangle
 * @param jitter what had to be added to the diagonal
 */
public record DenseSolver(Matrix lower, double jitter) implements Solver {
    private static final int STRIP = 64;

    /** The most rows whose square is an array's length. */
    private static final int MOST_ROWS = 46_340;

    static boolean fits(int n) {
        return n <= MOST_ROWS && (double) n * n <= Memory.budget();
    }

    static void requireRoom(int n) {
        String alternative = "use a low-rank method such as rpcholesky, with refinement for the exact solution";
        Check.that(
                n <= MOST_ROWS,
                "the method exact takes at most %s rows, and %s would need %s GB; %s",
                MOST_ROWS,
                n,
                (long) (8.0 * n * n / (1 << 30)),
                alternative);
        Memory.require((double) n * n, "the method exact on " + n + " rows", alternative);
    }

    /** Tries without jitter, then with ten times more each time, up to what rounding could explain. */
    static DenseSolver of(Problem problem) {
        int n = problem.size();
        requireRoom(n);
        Matrix lower = Matrix.zeros(n, n);
        for (double jitter = 0;
                ;
                jitter = Math.max(10 * jitter, problem.rounding().shift(n))) {
            fill(problem, jitter, lower);
            int factored = Cholesky.factor(lower, problem.workers());
            if (problem.leastNoise() == 0) {
                requireNonSingular(problem, lower, factored);
            }
            if (factored == n) {
                return new DenseSolver(lower, jitter);
            }
            Check.that(
                    jitter < problem.rounding().negativeLimit(),
                    "the covariance is indefinite: given the rows before it, row %s has a negative variance",
                    factored + 1);
        }
    }

    @Override
    public Matrix solve(Matrix b, Workers workers) {
        return Cholesky.solve(lower, b.copy(), workers);
    }

    @Override
    public double logDet() {
        return Cholesky.logDet(lower);
    }

    @Override
    public double[] inverseDiagonal(Workers workers) {
        return Cholesky.inverseDiagonal(lower, workers);
    }

    private static void fill(Problem problem, double jitter, Matrix lower) {
        int n = problem.size();
        problem.workers().during("filling the matrix").forRanges(n, STRIP, (first, count) -> {
            Matrix strip = lower.block(first, first, n - first, count);
            problem.k().fill(first, first, strip);
            for (int j = 0; j < count; j++) {
                Check.that(
                        Double.isFinite(Dense.dot(strip, j, strip, j)),
                        "the covariance is not finite, or too large to square, in column %s",
                        first + j + 1);
                strip.add(j, j, problem.noise()[first + j] + jitter);
            }
        });
    }

    private static void requireNonSingular(Problem problem, Matrix lower, int factored) {
        double level = 4.0 * problem.size() * Rounding.EPSILON;
        int row = 0;
        while (row < factored && Math.pow(lower.get(row, row), 2) > level * problem.diagonal()[row]) {
            row++;
        }
        Check.numerically(
                row == problem.size(),
                "with zero noise the matrix is singular or indefinite: the rows before it leave row %s no variance; give a positive noise, such as %s",
                row + 1,
                (float) Math.max(1e-8 * problem.rounding().scale(), 1e-30));
    }
}
