package org.covsketch.simd;

/** Loops over runs of doubles. An {@code at} argument is the index where a run starts. */
public interface ArrayLoops {
    ArrayLoops INSTANCE = Simd.bits() == 0 ? new ScalarArrayLoops() : new TieredArrayLoops();

    /** Returns x·y. */
    double dot(double[] x, int xAt, double[] y, int yAt, int length);

    /** Adds alpha·x to y. */
    void axpy(double alpha, double[] x, int xAt, double[] y, int yAt, int length);

    /** Sets y to alpha·x. The runs may be the same. */
    void scale(double alpha, double[] x, int xAt, double[] y, int yAt, int length);

    /** Multiplies y by alpha·x, entry by entry. */
    void multiply(double alpha, double[] x, int xAt, double[] y, int yAt, int length);

    /** Adds alpha·x to y and returns x·z, reading x once: one column's part in a symmetric product. */
    double axpyDot(double alpha, double[] x, int xAt, double[] y, int yAt, double[] z, int zAt, int length);
}
