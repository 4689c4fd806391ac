package org.covsketch.operator.multipole;

import org.covsketch.matrix.Matrix;

/** A factor of a kernel that is a short sum, Σ φ(x) φ(y) over some functions φ. */
interface Features {
    int count();

    /** Multiplies each value by one of the functions at the corresponding point. */
    void multiply(int feature, Matrix points, double[] values);
}
