package org.covsketch.simd;

/**
 * Loops over all pairs of some row points and at most {@link #WIDTH} column points. Both are packed and padded, so no
 * loop has a tail and every entry is computed alike.
 *
 * <p>The row points x are packed in panels of {@link #panel} rows, one input after another; {@code height} is a whole
 * number of panels. Input k of column point j is {@code y[k * WIDTH + j]}. The result for pair (i, j) is at
 * {@code j * height + i}, in an array with room for {@link #WIDTH} columns.
 */
public interface DistanceKernelLoops {
    DistanceKernelLoops INSTANCE = Simd.bits() == 0 ? new ScalarDistanceKernelLoops() : new TieredDistanceKernelLoops();

    int WIDTH = 16;

    /** From here on, a number of cycles has too few fractional bits to have a phase. */
    double MOST_CYCLES = 0x1p50;

    /** The largest size of a plain difference, which leaves room to scale it without overflow. */
    double FARTHEST = 1e200;

    /** Returns the number of rows in a panel, a power of two. */
    int panel();

    /** Computes Σₖ ((xₖ − yₖ)·scalesₖ)². An odd width may be rounded up. */
    void squaredDistances(double[] x, int height, double[] y, int width, int inputs, double[] scales, double[] out);

    /** Returns Σᵢⱼ weightsᵢⱼ (xᵢₖ − yⱼₖ)² for input k. */
    double weightedSquares(double[] x, int height, double[] y, int width, int inputs, int k, double[] weights);

    /** Computes xₖ − yₖ for input k, limited to ±{@link #FARTHEST}. */
    void differences(double[] x, int height, double[] y, int width, int inputs, int k, double[] out);

    /** Adds an amount for each pair that differs in input k. */
    void addMismatches(double[] x, int height, double[] y, int width, int inputs, int k, double amount, double[] out);

    /** Computes (xₖ − yₖ)/period for input k, or 0 where that is beyond {@link #MOST_CYCLES}. */
    void cycles(double[] x, int height, double[] y, int width, int inputs, int k, double period, double[] out);
}
