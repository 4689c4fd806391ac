package org.covsketch.inverse.internal;

import org.covsketch.matrix.internal.BigMatrix;
import org.covsketch.operator.Problem;
import org.covsketch.residual.DenseGroups;
import org.covsketch.residual.RowGroups;
import org.covsketch.residual.Scaffold;
import org.covsketch.support.Memory;

/** How many neighbours each row has, and whether a dense group of near rows shares them. */
record NeighborChoice(int count, boolean shared) {
    static final NeighborChoice NONE = single(0);

    /** The smallest dense groups. They approximate better than the default count of a row's own neighbours does. */
    static final NeighborChoice LIGHT = shared(128);

    /** The share of the memory budget that neighbours which the planner chooses may take, alone and with the factor. */
    private static final double ALONE = (1 - BigMatrix.HEAP_SHARE) / 2, WITH_FACTOR = ALONE + BigMatrix.HEAP_SHARE;

    static NeighborChoice single(int count) {
        return new NeighborChoice(count, false);
    }

    static NeighborChoice shared(int count) {
        return new NeighborChoice(count, true);
    }

    RowGroups groups(Problem problem) {
        return shared ? DenseGroups.of(problem, count) : RowGroups.single(scaffold(problem));
    }

    Scaffold scaffold(Problem problem) {
        Memory.require(
                doubles(problem.size()),
                count + " neighbours for each of " + problem.size() + " rows",
                "use fewer, or the residual diagonal");
        return Scaffold.of(problem, count);
    }

    /** Returns whether there is room beside any factor that stays on the heap. */
    boolean fits(int n) {
        return doubles(n) <= ALONE * Memory.budget();
    }

    boolean fitsBeside(int rank, int n) {
        return fits(n) || doubles(n) + (double) rank * n <= WITH_FACTOR * Memory.budget();
    }

    /** Returns the rows of one group. */
    int own() {
        return shared ? DenseGroups.SIZE : 1;
    }

    /** Returns the order of one group's factorisation. */
    double members() {
        return (double) count + own();
    }

    private double doubles(int n) {
        return n * (Math.min(members(), n) * (1 + 1.0 / own()) + 14);
    }
}
