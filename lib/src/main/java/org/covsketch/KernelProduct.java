package org.covsketch;

/** How refinement multiplies by K. A reported residual is recomputed in double precision, or labelled as estimated. */
public enum KernelProduct {
    /** Chooses from the number of rows, the iterations expected and the memory available. */
    AUTO,

    /** Computes every entry of K again for each product, and holds nothing. */
    TILES,

    /**
     * Holds one triangle of K in single precision while a solve runs: 2n² bytes off the heap. Entries beyond {@link
     * Options#withHeldMemory} are computed again, with the same result.
     */
    HELD,

    /**
     * Expands the kernel over a tree of boxes, in O(n) time and memory, for kernels whose terms are stationary in up to
     * three inputs each, or linear. Other kernels are refused. Where a pass over K would take much longer than the
     * solve, the residual is estimated with the help of some exact rows.
     */
    MULTIPOLE,

    /**
     * Computes every entry of K again for each product, in single precision, and holds nothing. It is several times as
     * fast as {@link #TILES} for sums of {@code se}, {@code matern} with ν of 1/2, 3/2 or 5/2, {@code linear} and
     * constants. Other terms are computed in double precision, and rounded.
     */
    SINGLE
}
