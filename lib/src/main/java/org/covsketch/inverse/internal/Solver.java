package org.covsketch.inverse.internal;

import org.covsketch.matrix.Matrix;

/** The inverse of a positive definite matrix P, in factored form. */
public interface Solver {
    /** Returns P⁻¹B, in a new matrix. */
    Matrix solve(Matrix b);

    /** Returns log det P. */
    double logDet();

    /** Returns the diagonal of P⁻¹. */
    double[] inverseDiagonal();

    /** Returns the entries of that diagonal for some distinct rows, at less cost if they are few. */
    double[] inverseDiagonal(int[] rows);
}
