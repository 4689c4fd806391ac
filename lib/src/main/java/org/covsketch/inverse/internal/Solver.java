package org.covsketch.inverse.internal;

import org.covsketch.matrix.Matrix;
import org.covsketch.support.Workers;

/** The factored inverse of a matrix P that is C = K + diag(noise), or stands in for it. */
public sealed interface Solver permits DenseSolver, WoodburySolver {
    /** Returns P⁻¹B, in a new matrix. */
    Matrix solve(Matrix b, Workers workers);

    /** Returns log det P. */
    double logDet();

    /** Returns the diagonal of P⁻¹. */
    double[] inverseDiagonal(Workers workers);
}
