package org.covsketch.residual;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.covsketch.geometry.NeighborIndex;
import org.covsketch.geometry.ScaledPoints;
import org.covsketch.kernel.internal.KernelCovariance;
import org.covsketch.matrix.internal.Passes;
import org.covsketch.operator.Problem;
import org.covsketch.support.Seeds;
import org.covsketch.support.Workers;

/**
 * The first stage of a factorisation: which earlier rows each row is conditioned on. It depends on the kernel only
 * through its lengths, so a loop over kernels or noises can keep it.
 *
 * @param order the rows, earliest first
 * @param neighbors for each row, its nearest among those before it
 * @param visitOrder the rows, in an order that keeps their neighbours in the cache
 */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
public record Scaffold(int[] order, int[][] neighbors, int[] visitOrder) {
    /** Finds neighbours by distance where there are points, and otherwise by correlation, from one pass over K. */
    public static Scaffold of(Problem problem, int count) {
        long seed = problem.options().seed();
        if (problem.k() instanceof KernelCovariance k) {
            return of(ScaledPoints.of(k.kernel(), k.points()), count, seed, problem.workers());
        }
        int n = problem.size();
        int[] order = Seeds.sample(Seeds.stream(seed, "order"), n, n);
        return new Scaffold(
                order,
                mostCorrelated(problem, order, count),
                IntStream.range(0, n).toArray());
    }

    /** Orders the points farthest first, so that early rows carry the long range and later ones the detail. */
    public static Scaffold of(ScaledPoints points, int count, long seed, Workers workers) {
        var index = new NeighborIndex(points, workers);
        int[] order = index.farthestFirst(Seeds.stream(seed, "order"));
        return new Scaffold(
                order, index.nearestEarlier(order, count, workers.during("finding neighbours")), index.spatialOrder());
    }

    /** Returns the most neighbours that a row has. */
    public int mostNeighbors() {
        return neighbors[order[order.length - 1]].length;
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
        Passes.forTiles(n, problem.k()::fill, problem.workers(), (firstRow, firstColumn, tile, _) -> {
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
