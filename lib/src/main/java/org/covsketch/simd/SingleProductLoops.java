package org.covsketch.simd;

import java.lang.foreign.MemorySegment;

/** What {@link ProductLoops} has for the blocked product, in single precision. */
public interface SingleProductLoops {
    SingleProductLoops INSTANCE = Simd.choose(SingleProductLoops.class, ScalarSingleProductLoops::new);

    /** The greatest depth. */
    int DEPTH = 340;

    /** The rows of the strip that tiles are written to. */
    int ROWS = 256;

    /** Adding and subtracting this clears what is below 2⁻⁴¹, so that no product is subnormal, and slow. */
    double FLUSH = 0x1p12;

    /** Scales and rounds entries, and flushes the tiny ones. */
    void round(double scale, double[] from, int at, float[] to, int count);

    /** Adds scaled entries to an array of doubles. */
    void add(double scale, float[] from, int fromAt, double[] to, int toAt, int count);

    /** Returns the rows of C that the micro-kernel updates. */
    int mr();

    /** Deals column p of A out to its slivers, each of {@link #DEPTH} runs of {@link #mr} entries. */
    void pack(float[] column, int slivers, int p, MemorySegment packed);

    /** Writes the product of two slivers into a strip, at the rows of A's. */
    void multiply(int depth, MemorySegment a, int sliver, float[] b, int bAt, float[] strip);
}
