package org.covsketch;

/** How refinement multiplies by K. Whichever it is, a reported residual is recomputed in double precision. */
public enum KernelProduct {
    /** Chooses from the number of rows, the iterations expected and the memory available. */
    AUTO,

    /** Computes every entry of K again for each product, and holds nothing. */
    TILES,

    /**
     * Holds one triangle of K in single precision while a solve runs: 2n² bytes off the heap. Entries beyond {@link
     * Options#withHeldMemory} are computed again, with the same result.
     */
    HELD
}
