package org.covsketch.inverse.internal;

import java.util.Set;
import org.covsketch.Method;
import org.covsketch.Residual;
import org.covsketch.inverse.Plan;
import org.covsketch.kernel.internal.KernelCovariance;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.operator.Problem;

/** What each piece of work costs, in flops of a matrix product. The figures are fixed, so plans repeat. */
public record CostModel(Problem problem) {
    /** What an unasked improvement in accuracy may cost: some seconds on a small machine. */
    static final double WORTH_SPENDING = 5e11;

    /** What a pass that only reports may cost, however cheap the fit was. */
    private static final double WORTH_REPORTING = 2e11;

    private static final double ENTRY = 50;
    private static final double ENTRY_PER_INPUT = 6;

    /** An entry of a held matrix in a product, which memory bounds; and getting the memory for it and filling that. */
    private static final double HELD_ENTRY = 12, STORED_ENTRY = 60;

    /** An entry of a factor or a residual in a product with a vector. */
    private static final double STREAMED_ENTRY = 25;

    /** Putting a row in order and finding its neighbours. */
    private static final double SEARCHED_ROW = 4e5;

    /** Returns whether a pass over K, made only for a report, would be small beside the work so far or quick anyway. */
    public boolean affordsPass(Plan plan) {
        boolean quadraticAlready =
                Set.of(Method.EXACT, Method.SKETCH, Method.PROJECTION).contains(plan.method())
                        || plan.residual() == Residual.SDD;
        return quadraticAlready || isPassQuick() || pass() <= factor(plan.rank());
    }

    boolean isPassQuick() {
        return pass() <= WORTH_REPORTING;
    }

    double pass() {
        return entry() * entries();
    }

    double exact() {
        return Math.pow(problem.size(), 3) / 3 + pass();
    }

    /** Finding a column factor and sweeping over it. */
    double factor(int rank) {
        return (double) problem.size() * rank * (2.5 * rank + entry());
    }

    /** Finding the neighbours, and one small factorisation for each group of rows. */
    double neighbors(NeighborChoice neighbors, int rank) {
        return neighbors.count() == 0
                ? 0
                : problem.size()
                        * (SEARCHED_ROW + neighbors.squares() * (1.3 * rank + 0.7 * entry()) + neighbors.cubes() / 2);
    }

    /** Applying the approximate inverse once. */
    double precondition(NeighborChoice neighbors, int rank) {
        return 2 * STREAMED_ENTRY * problem.size() * (rank + neighbors.members());
    }

    /** One product, when the given share of K is held. */
    double heldProduct(double share) {
        return entries() * HELD_ENTRY + (1 - share) * pass();
    }

    double holding(double share) {
        return share * entries() * (entry() + STORED_ENTRY);
    }

    private double entries() {
        return (double) problem.size() * problem.size() / 2;
    }

    private double entry() {
        return problem.k() instanceof KernelCovariance k
                ? Math.max(1, Kernels.varyingParts(k.kernel()))
                        * (ENTRY + ENTRY_PER_INPUT * k.points().columns())
                : ENTRY;
    }
}
