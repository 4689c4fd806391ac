package org.covsketch.inverse.internal;

import org.covsketch.matrix.internal.BigMatrix;
import org.covsketch.operator.Problem;
import org.covsketch.residual.NeighborPilot;
import org.covsketch.residual.RowGroups;
import org.covsketch.residual.Scaffold;
import org.covsketch.support.Memory;

/**
 * How many neighbours each row has, and whether nearby rows pool theirs.
 *
 * @param pooling 0 where they do not; else the points' dimension, since rows share fewer neighbours the higher that is
 */
record NeighborChoice(int count, double pooling) {
    static final NeighborChoice NONE = single(0);

    /** The share of the memory budget that neighbours which the planner chooses may take. */
    private static final double MEMORY_SHARE = (1 - BigMatrix.HEAP_SHARE) / 2;

    static NeighborChoice single(int count) {
        return new NeighborChoice(count, 0);
    }

    static NeighborChoice pooled(int count, NeighborPilot pilot) {
        return new NeighborChoice(count, pilot.dimension());
    }

    boolean isPooled() {
        return pooling > 0;
    }

    RowGroups groups(Problem problem) {
        return groups(scaffold(problem));
    }

    Scaffold scaffold(Problem problem) {
        Memory.require(
                doubles(problem.size()),
                count + " neighbours for each of " + problem.size() + " rows",
                "use fewer, or the residual diagonal");
        return Scaffold.of(problem, count);
    }

    RowGroups groups(Scaffold scaffold) {
        return isPooled() ? RowGroups.pooled(scaffold) : RowGroups.single(scaffold);
    }

    boolean fits(int n) {
        return doubles(n) <= MEMORY_SHARE * Memory.budget();
    }

    /** Returns the members of a row's group. */
    double members() {
        return isPooled() ? Math.min(6, 2.5 + pooling / 2) * count : count;
    }

    /** Returns a row's share of the square of its group's size. */
    double squares() {
        return (isPooled() ? Math.min(4, Math.pow(pooling / 3.7, 1.5)) : 1) * count * count;
    }

    double cubes() {
        return squares() * members();
    }

    private double doubles(int n) {
        return n * (Math.min(members(), n) + Math.min(count, n) + 14);
    }
}
