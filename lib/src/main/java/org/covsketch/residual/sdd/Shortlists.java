package org.covsketch.residual.sdd;

import java.util.Arrays;
import org.covsketch.InvalidInputException;
import org.covsketch.kernel.Covariance;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.matrix.internal.Passes;
import org.covsketch.simd.SparseLoops;
import org.covsketch.support.Workers;

/**
 * For rows i of R = K − UUᵀ, the entries with the highest scores 2|Rᵢⱼ| − shiftⱼ, gathered from tiles.
 *
 * <p>Each row has a threshold, its bar, that no unlisted entry exceeds. A list fills to twice its length and is then cut
 * back, which raises the bar. So one vector comparison rejects nearly every entry, and nothing is sorted.
 */
final class Shortlists {
    private static final int PANEL_ROWS = 480;
    private static final int PANEL_COLUMNS = 96;
    private static final int FIRST_CAPACITY = 80;

    private final Covariance k;
    private final Matrix u;
    private final double[] shifts;
    private final double[] bars;
    private final int length;
    private final int[][] columns;
    private final double[][] values;
    private final int[] counts;

    /** Infinite bars, used where only the columns of a tile collect entries. */
    private final double[] closed;

    /** Starts empty lists of the given length, and raises the bars in place as they fill. */
    Shortlists(Covariance k, Matrix u, double[] shifts, double[] bars, int length) {
        this.k = k;
        this.u = u;
        this.shifts = shifts;
        this.bars = bars;
        this.length = length;
        columns = new int[k.size()][0];
        values = new double[k.size()][0];
        counts = new int[k.size()];
        closed = new double[k.size()];
        Arrays.fill(closed, Double.POSITIVE_INFINITY);
    }

    /** Fills the lists of the given rows. For all rows that takes one triangle of R, and otherwise their columns. */
    void scan(int[] rows, Workers workers) {
        int n = k.size();
        if (rows.length == n) {
            Passes.forTiles(k.size(), k::fill, workers, (row, column, tile, mirrored) -> {
                subtractFactor(row, u.rowRange(column, tile.columns()), tile);
                screen(row, Arrays.copyOfRange(rows, column, column + tile.columns()), tile, mirrored);
            });
        } else {
            workers.forRanges(rows.length, PANEL_COLUMNS, (first, count) -> {
                int[] chosen = Arrays.copyOfRange(rows, first, first + count);
                Matrix features = u.selectRows(chosen), space = Matrix.zeros(Math.min(n, PANEL_ROWS), count);
                Workers.SERIAL.forRanges(n, PANEL_ROWS, (row, height) -> {
                    Matrix tile = space.rowRange(0, height);
                    k.fill(row, chosen, tile);
                    subtractFactor(row, features, tile);
                    screen(row, chosen, tile, false);
                });
            });
        }
        workers.forRanges(n, PANEL_ROWS, (first, count) -> {
            for (int row = first; row < first + count; row++) {
                cutBack(row);
            }
        });
    }

    /** Returns a score that no entry off the row's list exceeds. */
    double bar(int row) {
        return bars[row];
    }

    /** Visits the listed entries that are larger than the given size. */
    void forEachAbove(double size, SparseRows.Visitor visitor) {
        for (int row = 0; row < counts.length; row++) {
            for (int p = 0; p < counts[row]; p++) {
                if (Math.abs(values[row][p]) > size) {
                    visitor.visit(row, columns[row][p], values[row][p]);
                }
            }
        }
    }

    private void subtractFactor(int firstRow, Matrix features, Matrix tile) {
        Gemm.multiply(Form.NT, -1, u.rowRange(firstRow, tile.rows()), features, 1, tile, Workers.SERIAL);
    }

    private void screen(int firstRow, int[] tileColumns, Matrix tile, boolean mirrored) {
        int[] places = new int[tile.rows()];
        double[] entries = tile.data(), rowBars = mirrored ? bars : closed;
        for (int c = 0; c < tileColumns.length; c++) {
            int j = tileColumns[c], at = tile.index(0, c);
            int found = SparseLoops.INSTANCE.screen(
                    entries, at, tile.rows(), shifts[j], bars[j], shifts, rowBars, firstRow, places);
            for (int p = 0; p < found; p++) {
                int i = firstRow + places[p];
                offer(j, i, entries[at + places[p]]);
                if (mirrored) {
                    offer(i, j, entries[at + places[p]]);
                }
            }
        }
    }

    private void offer(int row, int column, double value) {
        if (row == column || score(column, value) <= bars[row]) {
            return;
        }
        if (!Double.isFinite(value)) {
            throw new InvalidInputException(
                    "the covariance is not finite in row " + (row + 1) + ", column " + (column + 1));
        }
        int count = counts[row]++;
        if (count == columns[row].length) {
            int capacity = Math.min(2 * length, Math.max(FIRST_CAPACITY, 2 * count));
            columns[row] = Arrays.copyOf(columns[row], capacity);
            values[row] = Arrays.copyOf(values[row], capacity);
        }
        columns[row][count] = column;
        values[row][count] = value;
        if (counts[row] == 2 * length) {
            cutBack(row);
        }
    }

    private double score(int column, double value) {
        return 2 * Math.abs(value) - shifts[column];
    }

    /** Moves the row's best entries to the front by Hoare's selection, and raises its bar to the best of the others. */
    private void cutBack(int row) {
        if (counts[row] <= length) {
            return;
        }
        int[] listed = columns[row];
        double[] entries = values[row];
        for (int low = 0, high = counts[row] - 1; low < high; ) {
            double pivot = score(listed[length], entries[length]);
            int left = low, right = high;
            while (left <= right) {
                while (score(listed[left], entries[left]) > pivot) {
                    left++;
                }
                while (score(listed[right], entries[right]) < pivot) {
                    right--;
                }
                if (left <= right) {
                    swap(listed, entries, left++, right--);
                }
            }
            low = right < length ? left : low;
            high = length < left ? right : high;
        }
        bars[row] = Math.max(bars[row], score(listed[length], entries[length]));
        counts[row] = length;
    }

    private static void swap(int[] listed, double[] entries, int p, int q) {
        int column = listed[p];
        double value = entries[p];
        listed[p] = listed[q];
        entries[p] = entries[q];
        listed[q] = column;
        entries[q] = value;
    }
}
