package org.covsketch.geometry;

import static org.covsketch.simd.SearchLoops.BOXES;
import static org.covsketch.simd.SearchLoops.POINTS;

import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/** One thread's best-first searches of a tree. */
final class Search {
    /** Up to this many dimensions a tree prunes well, and every search runs to its end. */
    private static final int EXACT_DIMENSIONS = 8;

    private static final int LEAF_BUDGET = 2048;

    private final KdTree tree;
    private final @Nullable Ranks ranks;
    private final Nearest nearest;
    private final int leafBudget;
    private final PriorityQueue<Node> pending = new PriorityQueue<>();
    private final double[] query;
    private final double[] nodeDistances = new double[BOXES];
    private final double[] pointDistances = new double[POINTS];
    private int rankLimit;
    private int leavesVisited;

    Search(KdTree tree, @Nullable Ranks ranks, int count) {
        this.tree = tree;
        this.ranks = ranks;
        nearest = new Nearest(count);
        query = new double[tree.points().dimensions()];
        leafBudget = query.length <= EXACT_DIMENSIONS ? Integer.MAX_VALUE : LEAF_BUDGET;
    }

    /** Returns the rows nearest to one row of the queries; where there are ranks, among those below the limit. */
    int[] run(ScaledPoints queries, int row, int rankLimit) {
        for (int d = 0; d < query.length; d++) {
            query[d] = queries.coordinate(row, d);
        }
        this.rankLimit = rankLimit;
        leavesVisited = 0;
        visitSiblings(tree.levels() - 1, 0);
        while (!pending.isEmpty() && (leavesVisited < leafBudget || !nearest.isFull())) {
            Node node = pending.remove();
            if (!nearest.wants(node.distance, node.leastRow)) {
                break;
            }
            visitSiblings(node.level - 1, node.index * BOXES);
        }
        pending.clear();
        return nearest.drain();
    }

    private void visitSiblings(int level, int first) {
        tree.distancesToNodes(level, first, query, nodeDistances);
        int leaves = 0;
        for (int i = Math.min(BOXES, tree.nodes(level) - first) - 1; i >= 0; i--) {
            int leastRow = tree.leastRow(level, first + i);
            if (nearest.wants(nodeDistances[i], leastRow)
                    && (ranks == null || ranks.least[level][first + i] < rankLimit)) {
                if (level == 0) {
                    leaves |= 1 << i;
                } else {
                    pending.add(new Node(nodeDistances[i], leastRow, level, first + i));
                }
            }
        }
        // Sibling leaves skip the queue, which would cost as much as scanning them.
        while (leaves != 0) {
            int i = closest(leaves);
            leaves ^= 1 << i;
            if (nearest.wants(nodeDistances[i], tree.leastRow(0, first + i))) {
                scan(first + i);
            }
        }
    }

    private int closest(int siblings) {
        int closest = Integer.numberOfTrailingZeros(siblings);
        for (int rest = siblings & (siblings - 1); rest != 0; rest &= rest - 1) {
            int i = Integer.numberOfTrailingZeros(rest);
            closest = nodeDistances[i] < nodeDistances[closest] ? i : closest;
        }
        return closest;
    }

    private void scan(int leaf) {
        leavesVisited++;
        int near = tree.distancesInLeaf(leaf, query, nearest.limit(), pointDistances);
        for (; near != 0; near &= near - 1) {
            int i = Integer.numberOfTrailingZeros(near);
            if (ranks == null || ranks.at(leaf * POINTS + i) < rankLimit) {
                nearest.offer(pointDistances[i], tree.rows()[leaf * POINTS + i]);
            }
        }
    }

    /** The ranks of a tree's rows in some ordering, and the least rank in each node. */
    static final class Ranks {
        private final int[] byPosition;
        private final int[][] least;

        Ranks(KdTree tree, int[] byRow) {
            int[] rows = tree.rows();
            byPosition = new int[rows.length];
            for (int i = 0; i < rows.length; i++) {
                byPosition[i] = byRow[rows[i]];
            }
            least = KdTree.minima(byPosition);
        }

        int at(int position) {
            return byPosition[position];
        }
    }

    /** Ordering equally distant nodes by their least row lets a search among duplicates end at once. */
    private record Node(double distance, int leastRow, int level, int index) implements Comparable<Node> {
        @Override
        public int compareTo(Node other) {
            return distance == other.distance
                    ? Integer.compare(leastRow, other.leastRow)
                    : Double.compare(distance, other.distance);
        }
    }
}
