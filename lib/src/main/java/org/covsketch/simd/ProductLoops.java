package org.covsketch.simd;

import java.lang.foreign.MemorySegment;

/**
 * The packing and the micro-kernel of the blocked product.
 *
 * <p>A packed sliver is {@code depth} runs of {@link #mr} entries of A, or of {@link #NR} entries of B. Positions in
 * segments are in bytes.
 */
public interface ProductLoops {
    ProductLoops INSTANCE = Simd.choose(ProductLoops.class, ScalarProductLoops::new);

    /** The columns of C that the micro-kernel updates. */
    int NR = 6;

    /** Room for twelve of the widest vectors. */
    int DOT_SPACE = 96;

    /** Returns the rows of C that the micro-kernel updates. */
    int mr();

    /** Packs a whole sliver whose runs are contiguous in the source, and {@code stride} apart. */
    void packRuns(double[] source, int at, int stride, int width, int depth, MemorySegment sliver, long sliverAt);

    /** Adds alpha times the product of two slivers to an {@link #mr} × {@link #NR} tile of C. */
    void multiply(
            int depth,
            MemorySegment a,
            long aAt,
            MemorySegment b,
            long bAt,
            double alpha,
            double[] c,
            int cAt,
            int stride);

    /**
     * Writes the dot products of four columns of X with three, column by column, to the start of {@code sums}, which has
     * {@link #DOT_SPACE} entries. Nothing is packed. 8 divides the length.
     */
    void dots(double[] x, int fourAt, int threeAt, int xStride, int length, double[] sums);

    /**
     * One step of a small left-looking Cholesky: subtracts a[i,p]·a[j,p] for all p below j from column j, in the rows
     * from j up to {@code rows}. Other rows of the column may be spoiled. 8 divides the stride.
     */
    void eliminate(double[] a, int stride, int j, int rows);
}
