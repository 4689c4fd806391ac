package org.covsketch.simd;

import java.lang.foreign.MemorySegment;

/**
 * The packing and the micro-kernel of the blocked product.
 *
 * <p>A packed sliver is {@code depth} runs of {@link #mr} entries of A, or of {@link #B_RUN} entries of B. A's lie off the heap,
 * where vector loads are aligned, at positions given in bytes. B's are only broadcast, so an array serves.
 */
public interface ProductLoops {
    ProductLoops INSTANCE = Simd.bits() == 0 ? new ScalarProductLoops() : new TieredProductLoops();

    /** The columns of C that the micro-kernel updates. */
    int NR = 6;

    /** The entries of a run of B, padding included. A power of two lets one shifted index address both slivers. */
    int B_RUN = 8;

    /** The rows of the strip that tiles are written to. */
    int STRIP = 128;

    /** Room for twelve of the widest vectors. */
    int DOT_SPACE = 96;

    /** Returns the rows of C that the micro-kernel updates. */
    int mr();

    /** Packs whole slivers of an A that is not transposed, reading each column of the source from top to bottom. */
    void packA(double[] source, int at, int stride, int slivers, int depth, MemorySegment packed);

    /** Writes the {@link #mr} × {@link #NR} product of two slivers into a strip of {@link #STRIP} rows. */
    void multiply(int depth, MemorySegment a, long aAt, double[] b, int bAt, double[] strip, int at);

    /**
     * Finishes {@link #NR} columns of a packed X in a solve of X·Lᵀ = B. They hold B's entries, and the strip holds what the
     * earlier columns account for.
     *
     * @param at where those columns begin in the first sliver
     * @param pitch the bytes from one sliver to the next
     * @param corner holds L's diagonal block as runs of B: negated, and with reciprocals on its diagonal
     */
    void substitute(MemorySegment x, long at, long pitch, int rows, double[] corner, int cornerAt, double[] strip);

    /** Undoes {@link #packA}. */
    void unpackA(MemorySegment packed, int slivers, int depth, double[] target, int at, int stride);

    /**
     * Writes the dot products of four columns of X with three, column by column, to the start of {@code sums}, which has
     * {@link #DOT_SPACE} entries. Nothing is packed. 8 divides the length.
     */
    void dots(double[] x, int fourAt, int threeAt, int xStride, int length, double[] sums);

    /**
     * A block step of a small left-looking Cholesky: subtracts the products of all earlier columns from the four that
     * start at j, a multiple of 4, in the rows from j up to {@code rows}. Up to 16 rows on either side may be spoiled.
     */
    void eliminateFour(double[] a, int stride, int j, int rows);

    /** Subtracts from column j the products of the earlier columns among its four, and scales it. It spoils rows likewise. */
    void finishColumn(double[] a, int stride, int j, int rows, double scale);
}
