package org.covsketch.operator.multipole;

import java.util.List;

/**
 * A cell of the tree, and the run of sites inside it. Its centre is kept as an unrounded sum of two doubles, so that
 * boxes lie on an exact grid however small they are beside their coordinates.
 */
final class Box {
    final int level;
    final int first;
    final int count;

    /** Bit k is set if this box is the upper half of its parent along axis k. */
    final int corner;

    private final double[] centre;
    private final double[] centreTail;

    /** Its place in the tree's list. */
    int number;

    /** The halves that hold sites, if the box was split. */
    List<Box> children = List.of();

    /** Makes a root. */
    Box(int count, double[] centre) {
        this(0, 0, count, 0, centre, new double[centre.length]);
    }

    private Box(int level, int first, int count, int corner, double[] centre, double[] centreTail) {
        this.level = level;
        this.first = first;
        this.count = count;
        this.corner = corner;
        this.centre = centre;
        this.centreTail = centreTail;
    }

    int end() {
        return first + count;
    }

    double fromCentre(int axis, double coordinate) {
        return (coordinate - centre[axis]) - centreTail[axis];
    }

    /** Returns the box one level down whose centre lies the given steps away, towards a corner. */
    Box child(int childCorner, double[] steps, int childFirst, int childCount) {
        double[] head = new double[steps.length], tail = new double[steps.length];
        for (int axis = 0; axis < steps.length; axis++) {
            double step = (childCorner >> axis & 1) == 1 ? steps[axis] : -steps[axis];
            double sum = centre[axis] + step, lost = roundingOfSum(centre[axis], step) + centreTail[axis];
            head[axis] = sum + lost;
            tail[axis] = roundingOfSum(sum, lost);
        }
        return new Box(level + 1, childFirst, childCount, childCorner, head, tail);
    }

    /** Returns exactly what rounding takes from a + b (Knuth's two-sum). */
    private static double roundingOfSum(double a, double b) {
        double sum = a + b, fromB = sum - a;
        return (a - (sum - fromB)) + (b - fromB);
    }
}
