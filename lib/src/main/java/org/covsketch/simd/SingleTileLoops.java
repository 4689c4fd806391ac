package org.covsketch.simd;

import java.lang.foreign.MemorySegment;

/**
 * Loops over a block of {@link #panel} rows and {@link #COLUMNS} columns in single precision. A block fits the
 * first-level cache. It lies off the heap, where vector loads are aligned, column by column from a position in bytes.
 */
public interface SingleTileLoops {
    SingleTileLoops INSTANCE = Simd.bits() == 0 ? new ScalarSingleTileLoops() : new TieredSingleTileLoops();

    int COLUMNS = 64;

    /** Smaller numbers become 0, so that no product of two is subnormal, which many processors handle slowly. */
    float SMALLEST = 0x1p-50f;

    /** For the same reason a larger exponent counts as this one. */
    float FARTHEST = 60;

    /** Returns the rows of a block, a power of two of at most 64. */
    int panel();

    /** Returns how many partial sums {@link #multiply} keeps for each column. */
    int lanes();

    /**
     * Writes the distances, or their squares, to the start of {@code out}.
     *
     * @param x a panel of points, one input after another. In so short a loop an array's bounds are the quicker to check
     * @param y {@link #COLUMNS} points, likewise
     */
    void distances(float[] x, float[] y, int inputs, boolean root, MemorySegment out);

    /** Writes or adds (c0 + c1·u + c2·u²)·2⁻ᵘ, within 3 ulp, for each u ≥ 0 at the start of a segment. */
    void decay(float c0, float c1, float c2, MemorySegment u, boolean add, MemorySegment block, long at);

    /** Rounds scale times a block of doubles, whose columns are a stride apart. */
    void round(double scale, double[] entries, int from, int stride, MemorySegment block, long at);

    /**
     * Multiplies by a block B and by its transpose, reading it once.
     *
     * @param rowSums receives B times the entries of x from {@code columnsAt} on, from {@code sumsAt} on
     * @param columnSums gains Bᵀ times those from {@code rowsAt} on, as {@link #lanes} partial sums for each column
     */
    void multiply(
            MemorySegment block,
            long at,
            float[] x,
            int rowsAt,
            int columnsAt,
            float[] rowSums,
            int sumsAt,
            MemorySegment columnSums);

    /** Lowers each entry of the second block to that of the first. None is negative. */
    void lower(MemorySegment block, MemorySegment lowest);

    /** Writes for each row the least of its entries, each times its column's weight. None is negative. */
    void least(MemorySegment block, float[] weights, float[] out, int at);
}
