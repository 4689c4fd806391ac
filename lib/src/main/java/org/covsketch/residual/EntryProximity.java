package org.covsketch.residual;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.covsketch.kernel.Covariance;
import org.covsketch.matrix.Matrix;
import org.covsketch.operator.Problem;
import org.covsketch.simd.SingleTileLoops;
import org.covsketch.support.Seeds;

/** Nearness by correlation, for a matrix without points. The levels are random, and each group gathers about one row. */
final class EntryProximity implements Proximity {
    private final Covariance k;
    private final int[] order;

    /** The reciprocal standard deviations. */
    private final double[] weights;

    EntryProximity(Problem problem, int[] levels, RandomGenerator random) {
        k = problem.k();
        int n = k.size();
        order = Seeds.sample(random, n, n);
        weights = Arrays.stream(problem.diagonal())
                .map(variance -> variance > 0 ? 1 / Math.sqrt(variance) : 0)
                .toArray();
        for (int level = 1; level < levels.length; level++) {
            for (int first = levels[level - 1]; first + SIZE < levels[level]; first += SIZE) {
                gather(first, levels[level]);
            }
        }
    }

    @Override
    public int[] order() {
        return order;
    }

    @Override
    public void score(int first, int count, int end, float[] scores) {
        Matrix column = Matrix.zeros(order.length, 1);
        float[] own = new float[end], nearest = new float[UNIT_NEIGHBOR];
        Arrays.fill(scores, 0, end, Float.POSITIVE_INFINITY);
        for (int place = first; place < first + count; place++) {
            k.fill(0, order[place], column);
            Arrays.fill(nearest, Float.MAX_VALUE);
            for (int p = 0; p < end; p++) {
                own[p] = remoteness(Math.abs(column.data()[order[p]]) * weights[order[p]] * weights[order[place]]);
                for (int at = UNIT_NEIGHBOR - 1; at >= 0 && own[p] < nearest[at]; at--) {
                    nearest[at] = at > 0 ? Math.max(own[p], nearest[at - 1]) : own[p];
                }
            }
            float weight = 1 / Math.max(SingleTileLoops.SMALLEST, nearest[UNIT_NEIGHBOR - 1]);
            for (int p = 0; p < end; p++) {
                scores[p] = Math.min(scores[p], weight * own[p]);
            }
        }
    }

    /** Moves the rows of a level's remainder that are most correlated with the first of them to its front. */
    private void gather(int first, int end) {
        int[] rows = Arrays.copyOfRange(order, first + 1, end), nearest = new int[SIZE - 1];
        Matrix column = Matrix.zeros(rows.length, 1);
        k.fill(rows, new int[] {order[first]}, column);
        float[] scores = new float[rows.length];
        for (int i = 0; i < rows.length; i++) {
            scores[i] = remoteness(Math.abs(column.get(i, 0)) * weights[rows[i]] * weights[order[first]]);
        }
        Proximity.chooseLowest(scores, rows.length, nearest.length, nearest);
        for (int i = 0; i < nearest.length; i++) {
            int from = first + 1 + nearest[i], row = order[from];
            order[from] = order[first + 1 + i];
            order[first + 1 + i] = row;
        }
    }

    /** Keeps the digits of correlations that are near 1, and of those near 0. */
    private static float remoteness(double correlation) {
        return (float) Math.max(0, 1 / correlation - 1);
    }
}
