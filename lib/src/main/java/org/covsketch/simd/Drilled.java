package org.covsketch.simd;

/**
 * Vector loops that a {@link Drill} gets compiled. On an idle instance each returns at once, which counts as a call and costs
 * nothing. A loop that ends in a helper of ours must not do that, or C2 would think the helper too rare to inline.
 */
abstract class Drilled {
    boolean idle;
}
