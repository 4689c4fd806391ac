package org.covsketch.simd;

/** Gets the loops of covariances and products compiled ahead of need, for a program that has a core to spare while it reads its files. */
public final class WarmUp {
    private WarmUp() {}

    public static void start() {
        Thread.ofPlatform().daemon().name("warm-up").start(WarmUp::run);
    }

    private static void run() {
        if (Simd.bits() > 0) {
            TieredDistanceKernelLoops.SQUARED_DISTANCES.settle();
            TieredProfileKernelLoops.DECAYS.settle();
            TieredProductLoops.MULTIPLY.settle();
        }
    }
}
