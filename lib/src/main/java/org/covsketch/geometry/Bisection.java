package org.covsketch.geometry;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.support.Workers;

/**
 * Orders rows as the leaves of a k-d tree: every aligned run of leaf·2ᵏ rows is a cell, cut in two across the dimension
 * in which it varies most. Equal coordinates are ordered by row, so duplicates split as evenly as anything else.
 */
public final class Bisection {
    /** Enough rows to tell which dimension varies most. */
    private static final int SAMPLE = 64;

    private static final int POWER_STEPS = 4;
    private static final int ROWS_A_TASK = 4096;

    private final ScaledPoints points;
    private final int[] rows;
    private final double[] keys;
    private final boolean slanted;

    private Bisection(ScaledPoints points, int[] rows, boolean slanted) {
        this.slanted = slanted;
        this.points = points;
        this.rows = rows;
        this.keys = new double[rows.length];
    }

    /** Reorders the rows in place, and returns them. */
    public static int[] sort(ScaledPoints points, int[] rows, int leaf, Workers workers) {
        return new Bisection(points, rows, false).sort(leaf, workers);
    }

    /** Does the same with each cut across the cell's principal axis, which makes tighter cells where inputs are correlated. */
    public static int[] alongPrincipalAxes(ScaledPoints points, int[] rows, int leaf, Workers workers) {
        return new Bisection(points, rows, true).sort(leaf, workers);
    }

    private int[] sort(int leaf, Workers workers) {
        long cell = leaf;
        while (cell < rows.length) {
            cell *= 2;
        }
        for (; cell > leaf; cell /= 2) {
            int half = (int) (cell / 2);
            workers.forRanges(rows.length, Math.clamp(cell, ROWS_A_TASK, Integer.MAX_VALUE), (first, length) -> {
                int end = first + length;
                for (long from = first; from + half < end; from += 2L * half) {
                    cut((int) from, (int) from + half, (int) Math.min(end, from + 2L * half));
                }
            });
        }
        return rows;
    }

    private void cut(int from, int middle, int end) {
        int dimension = widestDimension(from, end);
        for (int i = from; i < end; i++) {
            keys[i] = dimension < 0 ? 0 : points.coordinate(rows[i], dimension);
        }
        if (slanted && dimension >= 0) {
            project(from, end, principalAxis(from, end, dimension));
        }
        select(from, middle, end - 1);
    }

    /** Takes some power steps from the widest dimension, on a sample of the rows. */
    private double[] principalAxis(int from, int end, int widest) {
        int step = Math.max(1, (end - from) / SAMPLE);
        Matrix sample = points.coordinates(
                IntStream.range(0, (end - from) / step)
                        .map(i -> rows[from + i * step])
                        .toArray(),
                SinglePoints.LARGEST);
        Matrix axis = Matrix.zeros(points.dimensions(), 1);
        axis.set(widest, 0, 1);
        for (int round = 0; round < POWER_STEPS; round++) {
            double[] along = Gemm.product(Form.NN, sample, axis, Workers.SERIAL).data();
            double mean = Arrays.stream(along).sum() / along.length;
            Arrays.setAll(along, i -> along[i] - mean);
            axis = Gemm.product(Form.TN, sample, Matrix.wrap(along), Workers.SERIAL);
            Dense.scale(1 / Math.max(Double.MIN_NORMAL, Dense.norm(axis)), axis);
        }
        return axis.data();
    }

    private void project(int from, int end, double[] axis) {
        Arrays.fill(keys, from, end, 0);
        for (int d = 0; d < axis.length; d++) {
            double weight = axis[d] * points.scales()[d], origin = points.coordinate(rows[from], d);
            for (int i = from; i < end; i++) {
                keys[i] += weight * (points.coordinate(rows[i], d) - origin);
            }
        }
    }

    private int widestDimension(int from, int end) {
        int step = Math.max(1, (end - from) / SAMPLE);
        int count = (end - from) / step;
        int widest = -1;
        double greatest = -1;
        for (int d = 0; d < points.dimensions(); d++) {
            double origin = points.coordinate(rows[from], d);
            double sum = 0;
            double squares = 0;
            for (int i = 0; i < count; i++) {
                double gap = (points.coordinate(rows[from + i * step], d) - origin) * points.scales()[d];
                sum += gap;
                squares += gap * gap;
            }
            double spread = squares - sum * sum / count;
            if (spread > greatest) {
                greatest = spread;
                widest = d;
            }
        }
        return widest;
    }

    /** Hoare's selection: moves the smallest entries of low … high in front of the target. */
    private void select(int low, int target, int high) {
        long state = target;
        while (low < high) {
            // A scrambled pivot keeps sorted and periodic inputs from taking quadratic time.
            state = state * 0x9E3779B97F4A7C15L + 1;
            int pivot = low + (int) ((state >>> 33) % (high - low + 1));
            double key = keys[pivot];
            int row = rows[pivot];
            int i = low;
            int j = high;
            while (i <= j) {
                while (Nearest.precedes(keys[i], rows[i], key, row)) {
                    i++;
                }
                while (Nearest.precedes(key, row, keys[j], rows[j])) {
                    j--;
                }
                if (i <= j) {
                    swap(i++, j--);
                }
            }
            low = j < target ? i : low;
            high = target < i ? j : high;
        }
    }

    private void swap(int i, int j) {
        double key = keys[i];
        keys[i] = keys[j];
        keys[j] = key;
        int row = rows[i];
        rows[i] = rows[j];
        rows[j] = row;
    }
}
