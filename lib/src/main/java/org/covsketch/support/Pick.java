package org.covsketch.support;

import java.util.Arrays;

/** Picks an array's entries at some indices, in their order. */
public final class Pick {
    private Pick() {}

    public static double[] at(double[] values, int[] indices) {
        return Arrays.stream(indices).mapToDouble(i -> values[i]).toArray();
    }

    public static long[] at(long[] values, int[] indices) {
        return Arrays.stream(indices).mapToLong(i -> values[i]).toArray();
    }

    public static int[] at(int[] values, int[] indices) {
        return Arrays.stream(indices).map(i -> values[i]).toArray();
    }
}
