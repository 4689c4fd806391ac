package org.covsketch.residual;

import static org.covsketch.residual.DenseGroups.SIZE;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.covsketch.kernel.Covariance;
import org.covsketch.matrix.Matrix;
import org.covsketch.operator.Problem;
import org.covsketch.support.Seeds;
import org.covsketch.support.Workers;

/** Nearness by correlation, for a matrix without points. The levels are random, and each group gathers about one row. */
final class EntryProximity implements Proximity {
    private static final int ROWS = 256;

    private final Covariance k;
    private final int[] order;
    private final int[] places;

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
        places = new int[n];
        IntStream.range(0, n).forEach(p -> places[order[p]] = p);
    }

    @Override
    public int[] order() {
        return order;
    }

    @Override
    public void score(int first, int count, float[] scores) {
        int[] own = Arrays.copyOfRange(order, first, first + count);
        Matrix space = Matrix.zeros(ROWS, count);
        double[] strongest = new double[ROWS], entries = space.data();
        Workers.SERIAL.forRanges(order.length, ROWS, (row, rows) -> {
            k.fill(row, own, space.rowRange(0, rows));
            Arrays.fill(strongest, 0);
            for (int j = 0; j < count; j++) {
                double weight = weights[own[j]];
                for (int i = 0; i < rows; i++) {
                    strongest[i] = Math.max(strongest[i], Math.abs(entries[j * ROWS + i]) * weight);
                }
            }
            for (int i = 0; i < rows; i++) {
                scores[places[row + i]] = remoteness(strongest[i] * weights[row + i]);
            }
        });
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
        DenseGroups.chooseLowest(scores, rows.length, nearest.length, nearest);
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
