package org.covsketch.geometry;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.covsketch.InvalidInputException;
import org.covsketch.matrix.Matrix;
import org.covsketch.simd.SearchLoops;
import org.covsketch.support.Check;
import org.covsketch.support.Workers;

/**
 * Finds the rows of a matrix that are nearest to given points, after dividing each input by its length.
 *
 * <p>Answers list the nearest row first and equally near rows by index, so they depend on nothing but the query. They
 * are shorter than asked for when there are too few rows. A query costs O(log n) with few inputs, and tends to a
 * vectorised scan with many. Answers are exact with up to 8 inputs or 65,536 rows. Beyond both, a search ends after the
 * most promising 65,536 rows, and may miss a neighbour for one slightly farther away.
 *
 * <p>An index is safe to share between threads, as long as its points are not changed.
 */
public final class NeighborIndex {
    private static final int QUERIES_A_TASK = 256;

    /** A tree on fewer rows would save less than it costs to build. */
    private static final int SMALLEST_PREFIX = 256;

    private final ScaledPoints points;
    private final KdTree tree;

    /** Indexes the points in O(n log n). */
    public NeighborIndex(ScaledPoints points, Workers workers) {
        this.points = points;
        tree = new KdTree(points, allRows(points), workers);
    }

    /** Returns the rows in tree order, in which rows that are close in the list are close in space. */
    public int[] spatialOrder() {
        return tree.rows().clone();
    }

    /** Returns the rows so that each is the farthest from all before it, in O(n log n) when the inputs are few. */
    public int[] farthestFirst(RandomGenerator random) {
        return farthestFirst(points.size(), random);
    }

    /** Does that for the first rows only. The others follow at random. */
    public int[] farthestFirst(int count, RandomGenerator random) {
        return FarthestFirst.order(tree, count, random);
    }

    /** Returns the nearest rows to each row of the queries. */
    public int[][] nearest(Matrix unscaled, int count, Workers workers) {
        ScaledPoints queries = points.like(unscaled);
        int wanted = Math.min(Check.atLeast("count", count, 0), points.size());
        if (wanted == 0) {
            return new int[queries.size()][0];
        }
        int[][] found = new int[queries.size()][];
        // Consecutive queries in tree order read the same leaves, which then stay in the cache.
        int[] rows = Bisection.sort(queries, allRows(queries), SearchLoops.POINTS, workers);
        forEach(rows.length, workers, () -> new Search(tree, null, wanted), (search, i) -> {
            found[rows[i]] = search.run(queries, rows[i], 0);
        });
        return found;
    }

    /** Returns, at index i, the nearest rows to row i among those that come before it in the permutation. */
    public int[][] nearestEarlier(int[] order, int count, Workers workers) {
        return nearestEarlier(order, count, _ -> true, workers);
    }

    /** Returns the same for the chosen rows only; the entries of the others are not to be read. */
    public int[][] nearestEarlier(int[] order, int count, IntPredicate chosen, Workers workers) {
        int[] rankOfRow = invert(order);
        int wanted = Math.min(Check.atLeast("count", count, 0), order.length);
        if (wanted == 0) {
            return new int[order.length][0];
        }
        int[][] found = new int[order.length][];
        // Each prefix of the order answers for its later half, so at least half of any tree is eligible.
        for (int end = order.length; end > 0; ) {
            int start = end > SMALLEST_PREFIX ? end / 2 : 0;
            KdTree prefix = end == order.length ? tree : new KdTree(points, Arrays.copyOf(order, end), workers);
            var ranks = new Search.Ranks(prefix, rankOfRow);
            forEach(end, workers, () -> new Search(prefix, ranks, wanted), (search, i) -> {
                if (ranks.at(i) >= start && chosen.test(prefix.rows()[i])) {
                    found[prefix.rows()[i]] = search.run(points, prefix.rows()[i], ranks.at(i));
                }
            });
            end = start;
        }
        return found;
    }

    private int[] invert(int[] order) {
        Check.that(order.length == points.size(), "order has %s entries for %s rows", order.length, points.size());
        int[] ranks = new int[order.length];
        Arrays.fill(ranks, -1);
        for (int rank = 0; rank < order.length; rank++) {
            int row = order[rank];
            if (row < 0 || row >= order.length || ranks[row] >= 0) {
                throw new InvalidInputException("order must hold each row once, but entry " + rank + " is " + row);
            }
            ranks[row] = rank;
        }
        return ranks;
    }

    private static void forEach(int count, Workers workers, Supplier<Search> searches, ObjIntConsumer<Search> body) {
        workers.forEach(Math.ceilDiv(count, QUERIES_A_TASK), searches, (search, task) -> {
            int first = task * QUERIES_A_TASK;
            for (int i = 0; i < Math.min(QUERIES_A_TASK, count - first); i++) {
                body.accept(search, first + i);
            }
        });
    }

    private static int[] allRows(ScaledPoints points) {
        return IntStream.range(0, points.size()).toArray();
    }
}
