package org.covsketch.support;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Picks an array's entries at some indices, in their order. */
public final class Pick {
    private Pick() {}

    public static double[] at(double[] values, int[] indices) {
        double[] picked = new double[indices.length];
        for (int i = 0; i < picked.length; i++) {
            picked[i] = values[indices[i]];
        }
        return picked;
    }

    public static long[] at(long[] values, int[] indices) {
        long[] picked = new long[indices.length];
        for (int i = 0; i < picked.length; i++) {
            picked[i] = values[indices[i]];
        }
        return picked;
    }

    public static int[] at(int[] values, int[] indices) {
        int[] picked = new int[indices.length];
        for (int i = 0; i < picked.length; i++) {
            picked[i] = values[indices[i]];
        }
        return picked;
    }

    /** Returns the indices of some values, from the greatest to the least. */
    public static List<Integer> ranked(double[] values) {
        return IntStream.range(0, values.length)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -values[i]))
                .toList();
    }
}
