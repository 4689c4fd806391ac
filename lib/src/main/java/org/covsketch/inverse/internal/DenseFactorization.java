package org.covsketch.inverse.internal;

import java.util.Arrays;
import java.util.List;
import org.covsketch.InsufficientMemoryException;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.Residual;
import org.covsketch.inverse.Estimate;
import org.covsketch.inverse.Interval;
import org.covsketch.inverse.Plan;
import org.covsketch.kernel.internal.OperatorCovariance;
import org.covsketch.lowrank.Factor;
import org.covsketch.lowrank.LowRank;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Cholesky;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.matrix.internal.Triangular;
import org.covsketch.operator.Problem;
import org.covsketch.operator.Rounding;
import org.covsketch.support.Check;
import org.covsketch.support.Memory;
import org.covsketch.support.Pick;
import org.covsketch.support.Workers;

/**
 * The Cholesky factor of the whole matrix.
 *
 * @param lower the factor, in the lower triangle
 */
public record DenseFactorization(Problem problem, Plan plan, Matrix lower) implements Factorization, Solver {
    private static final int STRIP = 64;

    /** The most rows whose square the system hands over and clears in a fraction of a second. */
    private static final int QUICKLY_CLEARED = 4096;

    /** The most rows whose square is an array's length. */
    private static final int MOST_ROWS = 46_340;

    static boolean fits(int n) {
        return n <= MOST_ROWS && (double) n * n <= Memory.budget();
    }

    /** Refuses a factor of so many rows if it cannot be held. */
    public static void requireRoom(int n) {
        String alternative = "use a low-rank method such as rpcholesky, with refinement for the exact solution";
        if (n > MOST_ROWS) {
            throw new InsufficientMemoryException("the method exact takes at most %s rows, and %s would need %s GB; %s"
                    .formatted(MOST_ROWS, n, (long) (8.0 * n * n / (1 << 30)), alternative));
        }
        Memory.require((double) n * n, "the method exact on " + n + " rows", alternative);
    }

    /** Factors a problem that was planned otherwise. */
    static DenseFactorization of(Problem problem) {
        return of(problem, Choices.direct(Method.EXACT, Residual.NONE, problem.size(), List.of()));
    }

    /** Tries without jitter, then with ten times more each time, up to what rounding could explain. */
    public static DenseFactorization of(Problem problem, Choices plan) {
        int n = problem.size();
        requireRoom(n);
        Matrix lower = n > QUICKLY_CLEARED ? Workers.unlessInterrupted(() -> Matrix.zeros(n, n)) : Matrix.zeros(n, n);
        for (double jitter = 0;
                ;
                jitter = Math.max(10 * jitter, problem.rounding().shift(n))) {
            double added = jitter;
            fill(
                    problem,
                    Arrays.stream(problem.noise()).map(noise -> noise + added).toArray(),
                    lower);
            int factored = Cholesky.factor(lower, problem.workers());
            if (problem.leastNoise() == 0) {
                requireNonSingular(problem, lower, factored);
            }
            if (factored == n) {
                String note = "the matrix is singular to rounding, so a jitter of " + (float) jitter
                        + " was added to its diagonal";
                return new DenseFactorization(problem, jitter > 0 ? plan.with(jitter, List.of(note)) : plan, lower);
            }
            Check.that(
                    jitter < problem.rounding().negativeLimit(),
                    "the covariance is indefinite: given the rows before it, row %s has a negative variance",
                    factored + 1);
        }
    }

    @Override
    public Solver solver() {
        return this;
    }

    @Override
    public Matrix solve(Matrix b) {
        return Cholesky.solve(lower, b.copy(), problem.workers());
    }

    @Override
    public double logDet() {
        return Cholesky.logDet(lower);
    }

    @Override
    public double[] inverseDiagonal() {
        return Cholesky.inverseDiagonal(lower, problem.workers());
    }

    /** A row costs n² flops alone, and a third of that among all. */
    @Override
    public double[] inverseDiagonal(int[] rows) {
        int n = problem.size();
        if (3 * rows.length > n) {
            double[] all = inverseDiagonal();
            return Pick.at(all, rows);
        }
        double[] diagonal = new double[rows.length];
        problem.workers().forRanges(rows.length, 2 * STRIP, (first, count) -> {
            // A unit vector's solution is zero above its row.
            int top = Arrays.stream(rows, first, first + count).min().orElseThrow();
            Matrix units = Matrix.zeros(n - top, count);
            for (int j = 0; j < count; j++) {
                units.set(rows[first + j] - top, j, 1);
            }
            Triangular.solve(lower.block(top, top, n - top, n - top), units, Workers.SERIAL);
            System.arraycopy(Dense.squaredNorms(units), 0, diagonal, first, count);
        });
        return diagonal;
    }

    @Override
    public Root root() {
        return new Root() {
            @Override
            public Matrix times(Matrix z) {
                return Gemm.product(Form.NN, lower, z, problem.workers());
            }

            @Override
            public Matrix solve(Matrix b) {
                return Triangular.solve(lower, b.copy(), problem.workers());
            }

            @Override
            public Matrix solveTransposed(Matrix z) {
                return Triangular.solveTransposed(lower, z.copy(), problem.workers());
            }
        };
    }

    @Override
    public Factor factor() {
        return pivotedFactor(problem);
    }

    static Factor pivotedFactor(Problem problem) {
        Method method = problem.k() instanceof OperatorCovariance ? Method.SKETCH : Method.PIVOTED;
        Options pivoted = problem.options().withMethod(method).withRank(problem.size());
        return LowRank.find(problem.k(), pivoted, problem.workers()).factor();
    }

    @Override
    public Estimate frobenius() {
        return new Estimate(0, 0);
    }

    @Override
    public Interval logDetBounds() {
        return new Interval(
                plan.jitter() == 0
                        ? logDet()
                        : Arrays.stream(problem.noise()).map(Math::log).sum(),
                logDet());
    }

    @Override
    public Estimate logDetEstimate() {
        return new Estimate(logDet(), 0);
    }

    @Override
    public double quadraticBound(Matrix r) {
        return plan.jitter() == 0 ? Dense.dot(r, solve(r)) : Dense.dot(r, r) / problem.leastNoise();
    }

    /** Writes the lower triangle of K, with something added to its diagonal, and leaves zeros above it. */
    static void fill(Problem problem, double[] added, Matrix lower) {
        int n = problem.size();
        problem.workers().during("filling the matrix").forRanges(n, STRIP, (first, count) -> {
            Matrix strip = lower.block(first, first, n - first, count);
            if (problem.k() instanceof OperatorCovariance operator) {
                strip.assign(operator.columns(first, count, Workers.SERIAL).rowRange(first, n - first));
            } else {
                problem.k().fill(first, first, strip);
            }
            for (int j = 0; j < count; j++) {
                Check.that(
                        Double.isFinite(Dense.dot(strip, j, strip, j)),
                        "the covariance is not finite, or too large to square, in column %s",
                        first + j + 1);
                strip.add(j, j, added[first + j]);
            }
            Dense.clearUpper(strip.rowRange(0, count));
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
