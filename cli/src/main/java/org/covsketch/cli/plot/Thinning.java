package org.covsketch.cli.plot;

import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Chooses which of many points to draw, so that a picture of a million rows is quick, small and legible. */
final class Thinning {
    static final int MOST_POINTS = 3000;

    private Thinning() {}

    /** Takes one at random from each run of indices; a fixed step could alias with a period in the data. */
    static int[] sample(int[] indices) {
        if (indices.length <= MOST_POINTS) {
            return indices;
        }
        var random = new SplittableRandom(0);
        return IntStream.range(0, MOST_POINTS)
                .map(run -> indices[random.nextInt(cut(indices, run, MOST_POINTS), cut(indices, run + 1, MOST_POINTS))])
                .toArray();
    }

    /** Takes the ends, and the lowest and highest of each run, so that a line keeps its spikes. */
    static int[] outline(int[] indices, double[] y) {
        if (indices.length <= MOST_POINTS) {
            return indices;
        }
        int runs = MOST_POINTS / 2 - 1;
        IntStream.Builder kept = IntStream.builder().add(indices[0]).add(indices[indices.length - 1]);
        for (int run = 0; run < runs; run++) {
            int low = indices[cut(indices, run, runs)], high = low;
            for (int i = cut(indices, run, runs); i < cut(indices, run + 1, runs); i++) {
                low = y[indices[i]] < y[low] ? indices[i] : low;
                high = y[indices[i]] > y[high] ? indices[i] : high;
            }
            kept.add(low).add(high);
        }
        return kept.build().sorted().distinct().toArray();
    }

    private static int cut(int[] indices, int run, int runs) {
        return (int) ((long) indices.length * run / runs);
    }
}
