package org.covsketch.transform.internal;

import org.covsketch.simd.HadamardLoops;

/** The orthonormal Walsh–Hadamard transform, taken depth first so that most passes run in the first-level cache. */
public final class Hadamard {
    private static final HadamardLoops LOOPS = HadamardLoops.INSTANCE;

    /** The doubles in a first-level cache of 32 KB. */
    private static final int CACHED = 4096;

    private Hadamard() {}

    /** Transforms one contiguous signal in place, with vectors along it. */
    public static void apply(double[] x, int at, int length) {
        signal(x, at, length, 1 / Math.sqrt(length));
    }

    /** Returns the transform for signals that lie side by side. */
    static Pipeline pipeline(int length) {
        Pipeline.Core core = (panel, width, _) -> {
            panel(panel, 0, length * width, width);
            return panel;
        };
        double scale = 1 / Math.sqrt(length);
        return new Pipeline(Mix.gather(length, i -> i, _ -> scale), core, Mix.gather(length, i -> i, _ -> 1));
    }

    private static void signal(double[] x, int at, int size, double scale) {
        if (size <= CACHED) {
            passes(x, at, size, LOOPS.begin(x, at, size, scale));
            return;
        }
        for (int part = 0; part < 8; part++) {
            signal(x, at + part * (size / 8), size / 8, scale);
        }
        LOOPS.pass(8, x, at, size, size / 8);
    }

    private static void panel(double[] x, int at, int size, int width) {
        if (size <= CACHED) {
            passes(x, at, size, width);
            return;
        }
        for (int part = 0; part < 8; part++) {
            panel(x, at + part * (size / 8), size / 8, width);
        }
        LOOPS.pass(8, x, at, size, size / 8);
    }

    /** Does the stages from a stride up. The odd small radix goes first, where runs are too short to repay radix 8. */
    private static void passes(double[] x, int at, int size, int firstStride) {
        int stride = firstStride;
        while (stride < size) {
            int oddStages = Integer.numberOfTrailingZeros(size / stride) % 3;
            int radix = oddStages == 0 ? 8 : 1 << oddStages;
            LOOPS.pass(radix, x, at, size, stride);
            stride *= radix;
        }
    }
}
