package org.covsketch.simd;

import java.lang.foreign.MemorySegment;

/**
 * Loops over a square tile of {@link #TILE} rows in single precision, off the heap.
 *
 * <p>A tile is stored in the order in which the same implementation's product reads it.
 */
public interface HeldTileLoops {
    HeldTileLoops INSTANCE = Simd.choose(HeldTileLoops.class, ScalarHeldTileLoops::new);

    int TILE = 256;

    /** Smaller numbers become 0, so that no product of two is subnormal, which many processors handle slowly. */
    float SMALLEST = 0x1p-50f;

    /** Returns how many partial sums {@link #multiply} keeps for each column. */
    int lanes();

    /** Rounds scale times some whole columns, of {@link #TILE} entries each, into a tile from the given column on. */
    void store(double scale, double[] columns, int first, int count, MemorySegment tile);

    /**
     * Multiplies by a tile T and by its transpose, reading it once.
     *
     * @param rowSums receives T times the entries of x from {@code columnsAt} on
     * @param columnSums receives Tᵀ times those from {@code rowsAt} on, as {@link #lanes} partial sums for each column
     */
    void multiply(MemorySegment tile, float[] x, int rowsAt, int columnsAt, float[] rowSums, float[] columnSums);
}
