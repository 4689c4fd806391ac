package org.covsketch;

/** The matrix R in K + noise·I ≈ UUᵀ + R, which corrects for what the low-rank factor misses. */
public enum Residual {
    /** Chooses from how much the factor misses and from the memory available. */
    AUTO,
    /** The noise alone: the predictive process. */
    NONE,
    /** The noise and the diagonal of K − UUᵀ: FITC. */
    DIAGONAL,
    /** The noise and the diagonally dominant matrix nearest to K − UUᵀ (Wang et al. 2021): O(n²·rank). */
    SDD,
    /** A sparse inverse Cholesky factor of K − UUᵀ + noise·I, from q neighbours a row: O(nq²·(rank + q)). */
    NEIGHBORS
}
