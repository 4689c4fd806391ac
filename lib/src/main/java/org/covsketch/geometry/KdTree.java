package org.covsketch.geometry;

import static org.covsketch.simd.SearchLoops.BOXES;
import static org.covsketch.simd.SearchLoops.POINTS;

import java.util.Arrays;
import org.covsketch.matrix.Matrix;
import org.covsketch.simd.SearchLoops;
import org.covsketch.support.Workers;

/**
 * A k-d tree with bounding boxes, three cuts to a node so that the boxes of its eight children fill vector lanes.
 *
 * <p>There are no pointers. Level 0 holds the leaves, node i of a level has the children 8i … 8i + 7 of the level below,
 * and the top level has at most eight nodes.
 */
final class KdTree {
    private final ScaledPoints points;
    private final int[] rows;
    private final double[] leaves;
    private final double[][] boxes;
    private final int[][] leastRows;

    /** Indexes some rows of the points, and keeps the array. */
    KdTree(ScaledPoints points, int[] rows, Workers workers) {
        this.points = points;
        this.rows = Bisection.sort(points, rows, POINTS, workers);
        leastRows = minima(rows);
        leaves = Matrix.zeros(POINTS * points.dimensions(), nodes(0)).data();
        boxes = new double[levels()][];
        Arrays.setAll(boxes, level -> new double[boxAt(nodes(level) + BOXES, 0)]);
        workers.forRanges(nodes(0), 16 * BOXES, (first, length) -> {
            for (int leaf = first; leaf < first + length; leaf++) {
                fillLeaf(leaf);
            }
        });
        for (int level = 1; level < levels(); level++) {
            for (int node = 0; node < nodes(level); node++) {
                int children = Math.min(BOXES, nodes(level - 1) - node * BOXES);
                for (int d = 0; d < points.dimensions(); d++) {
                    enclose(level, node, d, boxes[level - 1], boxAt(node * BOXES, d), BOXES, children);
                }
            }
        }
    }

    /** Returns the least value in each node of each level, given one value for each position in tree order. */
    static int[][] minima(int[] values) {
        int levels = 1;
        for (long reach = POINTS * BOXES; reach < values.length; reach *= BOXES) {
            levels++;
        }
        int[][] minima = new int[levels][];
        for (int level = 0; level < levels; level++) {
            int[] below = level == 0 ? values : minima[level - 1];
            int width = level == 0 ? POINTS : BOXES;
            minima[level] = new int[Math.ceilDiv(below.length, width)];
            Arrays.fill(minima[level], Integer.MAX_VALUE);
            for (int i = 0; i < below.length; i++) {
                minima[level][i / width] = Math.min(minima[level][i / width], below[i]);
            }
        }
        return minima;
    }

    ScaledPoints points() {
        return points;
    }

    /** Returns the rows in tree order, not a copy. */
    int[] rows() {
        return rows;
    }

    int levels() {
        return leastRows.length;
    }

    int nodes(int level) {
        return leastRows[level].length;
    }

    int leastRow(int level, int node) {
        return leastRows[level][node];
    }

    /** Writes the squared distances to eight sibling nodes. */
    void distancesToNodes(int level, int firstNode, double[] query, double[] distances) {
        SearchLoops.INSTANCE.toBoxes(boxes[level], boxAt(firstNode, 0), query, points.scales(), distances);
    }

    /** Writes the squared distances to a leaf's points, and returns a mask of those at most the limit. */
    int distancesInLeaf(int leaf, double[] query, double limit, double[] distances) {
        int near = SearchLoops.INSTANCE.toPoints(leaves, leafAt(leaf, 0), query, points.scales(), limit, distances);
        return near & (-1 >>> (POINTS - leafSize(leaf)));
    }

    private void fillLeaf(int leaf) {
        int size = leafSize(leaf);
        for (int d = 0; d < points.dimensions(); d++) {
            int at = leafAt(leaf, d);
            for (int i = 0; i < size; i++) {
                leaves[at + i] = points.coordinate(rows[leaf * POINTS + i], d);
            }
            enclose(0, leaf, d, leaves, at, 0, size);
        }
    }

    /** Sets one side of a box from a run of lower ends, and the run of upper ends that starts a gap later. */
    private void enclose(int level, int node, int dimension, double[] ends, int at, int gap, int count) {
        double lower = ends[at];
        double upper = ends[at + gap];
        for (int i = 1; i < count; i++) {
            lower = Math.min(lower, ends[at + i]);
            upper = Math.max(upper, ends[at + gap + i]);
        }
        boxes[level][boxAt(node, dimension)] = lower;
        boxes[level][boxAt(node, dimension) + BOXES] = upper;
    }

    private int leafSize(int leaf) {
        return Math.min(POINTS, rows.length - leaf * POINTS);
    }

    private int leafAt(int leaf, int dimension) {
        return (leaf * points.dimensions() + dimension) * POINTS;
    }

    private int boxAt(int node, int dimension) {
        return (node / BOXES * points.dimensions() + dimension) * 2 * BOXES + node % BOXES;
    }
}
