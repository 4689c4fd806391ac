package org.covsketch.geometry;

import static org.covsketch.simd.SearchLoops.BOXES;
import static org.covsketch.simd.SearchLoops.POINTS;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.covsketch.support.Seeds;

/**
 * Orders points so that each is the farthest from all before it (Guinness 2018). Every node of the tree knows its
 * largest distance to the points chosen so far, so a new point visits only the nodes in which it can lower one.
 */
final class FarthestFirst {
    /** The leaves that may be scanned for each point, on average. Only points spread over many inputs need more. */
    private static final long LEAVES_A_POINT = 48;

    private static final double CHOSEN = -1;

    private final KdTree tree;

    /** Squared distances to the nearest chosen point: by place in the tree, then the largest in each node by level. */
    private final double[][] gaps;

    private final double[] query;
    private final double[][] distances;
    private long leavesLeft;

    private FarthestFirst(KdTree tree) {
        this.tree = tree;
        gaps = new double[tree.levels() + 1][];
        for (int level = 0; level < gaps.length; level++) {
            gaps[level] = new double[level == 0 ? tree.rows().length : tree.nodes(level - 1)];
            Arrays.fill(gaps[level], Double.POSITIVE_INFINITY);
        }
        query = new double[tree.points().dimensions()];
        distances = new double[gaps.length][POINTS];
        leavesLeft = LEAVES_A_POINT * tree.rows().length;
    }

    /** Returns the rows, with at most so many in order. Duplicates, and any left when the work reaches its limit, follow at random. */
    static int[] order(KdTree tree, int most, RandomGenerator random) {
        var search = new FarthestFirst(tree);
        int n = tree.rows().length, count = 0;
        int[] order = new int[n];
        for (int place = search.farthest();
                count < most && search.gaps[0][place] > 0 && search.leavesLeft > 0;
                place = search.farthest()) {
            order[count++] = search.choose(place);
        }
        for (int place : count < n ? Seeds.sample(random, n, n) : new int[0]) {
            if (search.gaps[0][place] != CHOSEN) {
                order[count++] = tree.rows()[place];
            }
        }
        return order;
    }

    private int farthest() {
        int node = 0;
        for (int level = gaps.length - 1; level >= 0; level--) {
            node = largestChild(level, node);
        }
        return node;
    }

    private int choose(int place) {
        int row = tree.rows()[place];
        for (int d = 0; d < query.length; d++) {
            query[d] = tree.points().coordinate(row, d);
        }
        gaps[0][place] = CHOSEN;
        lowerChildren(gaps.length - 1, 0);
        return row;
    }

    /** Lowers the gaps of a node's children, which are on the given level, to their distances from the query. */
    private void lowerChildren(int level, int node) {
        double[] own = gaps[level], near = distances[level];
        if (level == 0) {
            leavesLeft--;
            for (int mask = tree.distancesInLeaf(node, query, gaps[1][node], near); mask != 0; mask &= mask - 1) {
                int i = Integer.numberOfTrailingZeros(mask);
                own[node * POINTS + i] = Math.min(own[node * POINTS + i], near[i]);
            }
            return;
        }
        int first = node * BOXES;
        tree.distancesToNodes(level - 1, first, query, near);
        for (int child = first; child < Math.min(own.length, first + BOXES); child++) {
            if (near[child - first] < own[child]) {
                lowerChildren(level - 1, child);
                own[child] = gaps[level - 1][largestChild(level - 1, child)];
            }
        }
    }

    private int largestChild(int level, int node) {
        double[] own = gaps[level];
        int width = level == 0 ? POINTS : BOXES, largest = node * width;
        for (int child = largest + 1; child < Math.min(own.length, (node + 1) * width); child++) {
            largest = own[child] > own[largest] ? child : largest;
        }
        return largest;
    }
}
