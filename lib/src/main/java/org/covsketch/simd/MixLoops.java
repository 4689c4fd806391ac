package org.covsketch.simd;

/**
 * A sparse linear map, applied to {@code width} signals that lie side by side.
 *
 * <p>Entry e of the signals is the run of {@code width} doubles at {@code at + e * stride}. For each entry of y that it
 * sets, {@code entries} holds that entry's number and then the numbers of the entries of x that it is made from.
 */
public interface MixLoops {
    MixLoops INSTANCE = Simd.choose(MixLoops.class, ScalarMixLoops::new);

    /** Sets entries of y to a multiple of one entry of x. */
    void oneTerm(
            int[] entries,
            double[] weights,
            double[] x,
            int xAt,
            int xStride,
            double[] y,
            int yAt,
            int yStride,
            int width);

    /** Sets entries of y to a weighted sum of four entries of x. */
    void fourTerms(
            int[] entries,
            double[] weights,
            double[] x,
            int xAt,
            int xStride,
            double[] y,
            int yAt,
            int yStride,
            int width);
}
