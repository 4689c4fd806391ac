package org.covsketch.simd;

/** Passes of the Walsh–Hadamard transform over {@code size} doubles that start at {@code at}. */
public interface HadamardLoops {
    HadamardLoops INSTANCE = Simd.choose(HadamardLoops.class, ScalarHadamardLoops::new);

    /**
     * Scales one signal, whose size is a power of two, and does its first stages, where neighbours meet.
     *
     * @return the stride of the first stage that is left to do
     */
    int begin(double[] x, int at, int size, double scale);

    /** Transforms every 2, 4 or 8 entries that lie {@code stride} apart, without scaling. */
    void pass(int radix, double[] x, int at, int size, int stride);
}
