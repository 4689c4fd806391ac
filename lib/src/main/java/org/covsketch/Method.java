package org.covsketch;

/** How the low-rank factor U in K ≈ UUᵀ is found. Costs are for n rows and rank m. */
public enum Method {
    /** Chooses {@link #EXACT} or {@link #RPCHOLESKY}, and the rank, from a fixed cost model. */
    AUTO,
    /** No approximation: a dense Cholesky factorisation, in n³/3 flops and 8n² bytes. */
    EXACT,
    /** One pass KΩ, Nyström and TSQR (Banerjee, Vogelstein and Dunson 2013): O(n² log m + nm²). */
    SKETCH,
    /** Two or more passes with TSQR between (Banerjee, Dunson and Tokdar 2011): O(n²m), and nearly optimal. */
    PROJECTION,
    /** Columns of K, drawn uniformly or given by the caller: O(nm²). */
    KNOTS,
    /** Columns of K, each the one that is least explained so far: O(nm²). */
    PIVOTED,
    /** Columns of K, drawn in proportion to what is unexplained (Chen, Epperly, Tropp and Webber 2022): O(nm²). */
    RPCHOLESKY,
    /** Basis points and weights learned from the evidence (Peng and Qi 2014). For regression only. */
    EIGENGP
}
