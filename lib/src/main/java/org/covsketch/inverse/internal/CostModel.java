package org.covsketch.inverse.internal;

import static org.covsketch.matrix.internal.BigMatrix.PANEL;

import java.util.Set;
import org.covsketch.Method;
import org.covsketch.Residual;
import org.covsketch.inverse.Plan;
import org.covsketch.kernel.internal.KernelCovariance;
import org.covsketch.lowrank.Factor;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.operator.Problem;

/** What each way of solving a problem costs, in flops of a matrix product. The figures are fixed, so plans repeat. */
public record CostModel(Problem problem) {
    /** What an unasked improvement in accuracy may cost: a few seconds on a small machine. */
    static final double WORTH_SPENDING = 5e11;

    /** What a pass that only reports may cost, however cheap the fit was. */
    static final double WORTH_REPORTING = 2e11;

    private static final double ENTRY = 50;
    private static final double ENTRY_PER_INPUT = 6;

    /** An entry of the factor in a product with a vector, which memory bounds. */
    private static final double STREAMED_ENTRY = 40;

    /** Neighbours cut the iterations by about this factor. */
    private static final double NEIGHBOR_GAIN = 4;

    /** The last pivots' squared lengths fall short of ‖K − UUᵀ‖₂ by about this factor. */
    private static final double SPECTRAL_MARGIN = 3;

    private static final int LAST_PIVOTS = 16;

    /** Returns whether a pass over K, made only for a report, would be small beside the work so far or quick anyway. */
    public boolean affordsPass(Plan plan) {
        boolean quadraticAlready =
                Set.of(Method.EXACT, Method.SKETCH, Method.PROJECTION).contains(plan.method())
                        || plan.residual() == Residual.SDD;
        return quadraticAlready || pass() <= Math.max(WORTH_REPORTING, factor(plan.rank()));
    }

    double pass() {
        return entry() * problem.size() * problem.size() / 2;
    }

    double exact() {
        return Math.pow(problem.size(), 3) / 3 + pass();
    }

    /** Finding a column factor and summarising it. */
    double factor(int rank) {
        return (double) problem.size() * rank * (2.5 * rank + entry());
    }

    double neighbors(int rank) {
        double q = problem.options().neighbors() + 1;
        return problem.size() * (q * q * (1.5 * rank + entry() + q) + q * rank * STREAMED_ENTRY);
    }

    /** Refining with or without neighbours, when the factor misses eigenvalues up to {@code missed} times the noise. */
    double refinement(int rank, double missed, double tolerance, boolean withNeighbors) {
        double root = Math.sqrt(1 + missed);
        double iterations = Math.log(2 / tolerance) / Math.log1p(2 / (root - 1)) / (withNeighbors ? NEIGHBOR_GAIN : 1);
        double each = pass() + 2 * STREAMED_ENTRY * problem.size() * rank;
        // Neighbours do little for a factor that needs few iterations anyway.
        double fewest = Math.min(withNeighbors ? iterations * NEIGHBOR_GAIN : iterations, 6);
        return (Math.max(fewest, iterations) + 1) * each + (withNeighbors ? neighbors(rank) : 0);
    }

    double cheapestRefinement(int rank, double missed, double tolerance) {
        return Math.min(refinement(rank, missed, tolerance, false), refinement(rank, missed, tolerance, true));
    }

    /** Estimates ‖K − UUᵀ‖₂ over the noise for the first columns of a factor, from the last few of them. */
    double missed(Factor factor, int rank) {
        int last = Math.min(rank, LAST_PIVOTS);
        if (last == 0) {
            return problem.whitenedSum(problem.diagonal());
        }
        double[] squares = new double[problem.size()];
        problem.workers()
                .forRanges(
                        problem.size(),
                        PANEL,
                        (first, count) -> System.arraycopy(
                                Dense.squaredNorms(factor.features().read(rank - last, first, last, count)),
                                0,
                                squares,
                                first,
                                count));
        return SPECTRAL_MARGIN * problem.whitenedSum(squares) / last;
    }

    private double entry() {
        return ENTRY
                + (problem.k() instanceof KernelCovariance k
                        ? ENTRY_PER_INPUT * k.points().columns()
                        : 0);
    }
}
