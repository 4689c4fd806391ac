package org.covsketch.simd;

/** The product of matrices that are too small to repay packing. Every entry is summed in the order of the depth. */
public interface SmallProductLoops {
    SmallProductLoops INSTANCE = Simd.choose(SmallProductLoops.class, ScalarSmallProductLoops::new);

    /**
     * Overwrites the start of C with A·B. A and C are column-major without gaps, and entry (p, j) of B is
     * {@code b[p * bDown + j * bAcross]}, so that B may be a transpose. C shares no array with A or B.
     */
    void multiply(int rows, int columns, int depth, double[] a, double[] b, int bDown, int bAcross, double[] c);
}
