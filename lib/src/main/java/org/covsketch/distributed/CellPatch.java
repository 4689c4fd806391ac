package org.covsketch.distributed;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Consumer;
import org.covsketch.support.Pick;

/**
 * Consecutive lists of a cell's rows, which together involve few enough that their features fit in memory.
 *
 * @param rows those that are involved, in the cell's order
 * @param lists as places among them
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record CellPatch(WeightedRows rows, int[][] lists) {
    private static final int FEATURE_ENTRIES = 1 << 23;
    private static final int LEAST_ROWS = 2048;

    /** Returns the most rows of a patch whose features have this rank. */
    static int mostRows(int rank) {
        return Math.max(LEAST_ROWS, FEATURE_ENTRIES / Math.max(1, rank));
    }

    /** Hands on one patch after another, each ending with the list that brings it to so many rows. */
    static void forEach(WeightedRows cell, int[][] lists, int mostRows, Consumer<CellPatch> use) {
        int[] places = new int[cell.size()];
        for (int first = 0, end = 0; first < lists.length; first = end) {
            var involved = new BitSet();
            for (int count = 0; end < lists.length && count < mostRows; end++) {
                for (int row : lists[end]) {
                    count += involved.get(row) ? 0 : 1;
                    involved.set(row);
                }
            }
            int[] rows = involved.stream().toArray();
            for (int place = 0; place < rows.length; place++) {
                places[rows[place]] = place;
            }
            int[][] renumbered = Arrays.stream(lists, first, end)
                    .map(list -> Pick.at(places, list))
                    .toArray(int[][]::new);
            use.accept(new CellPatch(cell.select(Arrays.stream(rows)), renumbered));
        }
    }
}
