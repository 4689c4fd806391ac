package org.covsketch.inverse.internal;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import org.covsketch.inverse.Estimate;
import org.covsketch.kernel.Covariance;
import org.covsketch.kernel.internal.FactorCovariance;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.operator.Problem;
import org.covsketch.operator.TiledOperator;
import org.covsketch.support.Mean;
import org.covsketch.support.Seeds;

/** trace(C⁻¹B), given a way to solve with C. */
public final class Traces {
    /** Up to so many solves give the exact trace. */
    private static final int MOST_SOLVES = 512;

    private static final int PROBES_A_BATCH = 32;
    private static final double RELATIVE_ERROR = 0.002;

    private Traces() {}

    /** With S a root of about C, the matrix SᵀC⁻¹BS⁻ᵀ has that trace and is nearly symmetric, which keeps Hutchinson's variance low. */
    public static Estimate of(Factorization factorization, UnaryOperator<Matrix> solve, Covariance b) {
        Problem problem = factorization.problem();
        int n = problem.size();
        var times = new TiledOperator(b, problem.workers());
        if (b instanceof FactorCovariance(Matrix features) && features.rows() <= Math.min(n, MOST_SOLVES)) {
            Matrix columns = features.transpose();
            return new Estimate(Dense.dot(columns, solve.apply(columns)), 0);
        }
        if (n <= MOST_SOLVES) {
            return new Estimate(
                    Arrays.stream(Dense.diagonal(solve.apply(times.times(Matrix.identity(n)))))
                            .sum(),
                    0);
        }
        RandomGenerator random = Seeds.stream(problem.options().seed(), "trace");
        Root root = factorization.root();
        double[] draws = new double[MOST_SOLVES];
        for (int count = PROBES_A_BATCH; ; count += PROBES_A_BATCH) {
            Matrix z = Matrix.wrap(
                    random.ints((long) n * PROBES_A_BATCH, 0, 2)
                            .mapToDouble(bit -> 2 * bit - 1)
                            .toArray(),
                    n,
                    PROBES_A_BATCH);
            Matrix solved = solve.apply(root.times(z)), images = times.times(root.solveTransposed(z));
            for (int j = 0; j < PROBES_A_BATCH; j++) {
                draws[count - PROBES_A_BATCH + j] = Dense.dot(solved, j, images, j);
            }
            Mean mean = Mean.of(Arrays.copyOf(draws, count));
            if (count == MOST_SOLVES || mean.standardError() <= RELATIVE_ERROR * Math.abs(mean.value())) {
                return new Estimate(mean.value(), Math.max(Double.MIN_NORMAL, mean.standardError()));
            }
        }
    }
}
