package org.covsketch.inverse.internal;

import org.covsketch.matrix.Matrix;

/** A square root S of a matrix P that is factored: SSᵀ = P. Each product is a new matrix. */
public interface Root {
    /** Returns SZ. */
    Matrix times(Matrix z);

    /** Returns S⁻¹B. */
    Matrix solve(Matrix b);

    /** Returns S⁻ᵀZ. */
    Matrix solveTransposed(Matrix z);
}
