package org.covsketch.residual.sdd;

import java.util.Arrays;
import java.util.function.Consumer;

/** Assembles symmetric sparse matrices from pairs of rows, each pair standing for an entry and its mirror image. */
final class SymmetricPairs {
    private SymmetricPairs() {}

    /** Returns the matrix of the pairs that the source lists. It is read twice. A repeated pair keeps its first value. */
    static SparseRows symmetric(int n, Consumer<SparseRows.Visitor> source) {
        SparseRows lower = byRow(
                n, visitor -> source.accept((i, j, value) -> visitor.visit(Math.max(i, j), Math.min(i, j), value)));
        int[] lastRow = new int[n];
        Arrays.fill(lastRow, -1);
        SparseRows distinct = lower.map((row, column, value) -> {
            boolean repeated = lastRow[column] == row;
            lastRow[column] = row;
            return repeated ? 0 : value;
        });
        return byRow(
                n,
                visitor -> distinct.forEach((i, j, value) -> {
                    visitor.visit(i, j, value);
                    visitor.visit(j, i, value);
                }));
    }

    /** Returns at most {@code cap} entries a row of a symmetric matrix, taking pairs greedily by their weights' size. */
    static SparseRows heaviest(SparseRows matrix, SparseRows.Entrywise weight, int cap) {
        int n = matrix.size();
        SparseRows lower = matrix.map((i, j, value) -> j < i && weight.apply(i, j, value) != 0 ? value : 0);
        int[] rows = new int[lower.nonZeros()];
        long[] order = new long[rows.length];
        double unit = lower.norm();
        for (int row = 0; row < n; row++) {
            for (int p = lower.starts()[row]; p < lower.starts()[row + 1]; p++) {
                // Positive floats sort as their bits do, which leaves half of a long for the pair's place.
                float size = (float) Math.abs(weight.apply(row, lower.columns()[p], lower.values()[p]) / unit);
                order[p] = (long) -Float.floatToIntBits(size) << Integer.SIZE | p;
                rows[p] = row;
            }
        }
        Arrays.sort(order);
        int[] taken = new int[n];
        for (long key : order) {
            int p = (int) key, i = rows[p], j = lower.columns()[p];
            if (taken[i] < cap && taken[j] < cap) {
                taken[i]++;
                taken[j]++;
            } else {
                lower.values()[p] = 0;
            }
        }
        return symmetric(n, lower::forEach);
    }

    /** A counting sort. */
    private static SparseRows byRow(int n, Consumer<SparseRows.Visitor> source) {
        int[] starts = new int[n + 1];
        source.accept((row, _, _) -> starts[row + 1]++);
        for (int row = 0; row < n; row++) {
            starts[row + 1] = Math.addExact(starts[row + 1], starts[row]);
        }
        int[] next = starts.clone(), columns = new int[starts[n]];
        double[] values = new double[starts[n]];
        source.accept((row, column, value) -> {
            columns[next[row]] = column;
            values[next[row]++] = value;
        });
        return new SparseRows(starts, columns, values);
    }
}
