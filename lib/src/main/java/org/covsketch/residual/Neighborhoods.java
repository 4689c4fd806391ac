package org.covsketch.residual;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.covsketch.geometry.NeighborIndex;
import org.covsketch.kernel.internal.KernelCovariance;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.operator.Passes;
import org.covsketch.operator.Problem;
import org.covsketch.support.Seeds;

/**
 * The earlier rows that each row is conditioned on.
 *
 * @param order the rows, earliest first
 * @param neighbors for each row, its nearest among those before it
 * @param visitOrder the rows, in an order that keeps their neighbours in the cache
 */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
record Neighborhoods(int[] order, int[][] neighbors, int[] visitOrder) {
    /** Orders the rows at random. Nearness is by distance where there are points, and otherwise by correlation. */
    static Neighborhoods of(Problem problem) {
        int n = problem.size(), count = Math.min(problem.options().neighbors(), n - 1);
        int[] order = Seeds.sample(Seeds.stream(problem.options().seed(), "order"), n, n);
        if (problem.k() instanceof KernelCovariance k) {
            NeighborIndex index =
                    NeighborIndex.of(k.points(), Kernels.lengths(k.kernel(), k.points()), problem.workers());
            return new Neighborhoods(
                    order,
                    index.nearestEarlier(order, count, problem.workers().during("finding neighbours")),
                    index.spatialOrder());
        }
        return new Neighborhoods(
                order,
                mostCorrelated(problem, order, count),
                IntStream.range(0, n).toArray());
    }

    private static int[][] mostCorrelated(Problem problem, int[] order, int count) {
        int n = order.length;
        int[] place = new int[n];
        int[][] neighbors = new int[n][];
        double[][] strengths = new double[n][];
        for (int p = 0; p < n; p++) {
            place[order[p]] = p;
            neighbors[order[p]] = new int[Math.min(p, count)];
            strengths[order[p]] = new double[Math.min(p, count)];
            Arrays.fill(strengths[order[p]], -1);
        }
        double[] weights = Arrays.stream(problem.diagonal())
                .map(variance -> variance > 0 ? 1 / Math.sqrt(variance) : 0)
                .toArray();
        Passes.forTiles(problem.k(), problem.workers(), (firstRow, firstColumn, tile, _) -> {
            for (int j = 0; j < tile.columns(); j++) {
                int column = firstColumn + j;
                for (int row = Math.max(firstRow, column + 1); row < firstRow + tile.rows(); row++) {
                    int later = place[row] > place[column] ? row : column, earlier = row + column - later;
                    insert(
                            earlier,
                            Math.abs(tile.get(row - firstRow, j)) * weights[earlier],
                            neighbors[later],
                            strengths[later]);
                }
            }
        });
        return neighbors;
    }

    /** Keeps the strongest rows so far, strongest first. */
    private static void insert(int row, double strength, int[] rows, double[] strengths) {
        int at = rows.length - 1;
        if (at < 0 || strength <= strengths[at]) {
            return;
        }
        for (; at > 0 && strengths[at - 1] < strength; at--) {
            rows[at] = rows[at - 1];
            strengths[at] = strengths[at - 1];
        }
        rows[at] = row;
        strengths[at] = strength;
    }
}
