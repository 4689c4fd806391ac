package org.covsketch.simd;

/** What a scalar loop must know of its vector loop, to round as that does. */
final class Twins {
    /** The doubles in a vector, or 1 where there are no vector loops. */
    static final int LANES = Math.max(1, Simd.bits() / Double.SIZE);

    /** Only where there are vector loops is the processor known to have a fused multiply-add, which is very slow without. */
    static final boolean FUSED = Simd.bits() > 0;

    private Twins() {}

    static double fma(double a, double b, double c) {
        return FUSED ? Math.fma(a, b, c) : a * b + c;
    }
}
