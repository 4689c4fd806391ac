package org.covsketch.simd;

/** Loops that find the entries of a sparse matrix, and multiply by them. */
public interface SparseLoops {
    SparseLoops INSTANCE = Simd.choose(SparseLoops.class, ScalarSparseLoops::new);

    /**
     * Lists the places i in a run of entries where 2|entry| − shift exceeds {@code bars[first + i]}, or 2|entry| −
     * {@code shifts[first + i]} exceeds the bar, or the entry is NaN. Returns how many there are.
     */
    int screen(
            double[] entries,
            int at,
            int length,
            double shift,
            double bar,
            double[] shifts,
            double[] bars,
            int first,
            int[] places);

    /**
     * Sets the sums to one sparse row times several vectors. The row is {@code values[from … to − 1]}, and x holds the
     * vectors' entries side by side, {@code sums.length} for each column.
     */
    void rowTimes(int[] columns, double[] values, int from, int to, double[] x, double[] sums);
}
