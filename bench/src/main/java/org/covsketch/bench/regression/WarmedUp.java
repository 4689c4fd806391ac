package org.covsketch.bench.regression;

import java.util.Arrays;
import java.util.function.Supplier;

/** What a piece of work returns, and its median time over three calls after one that is not counted. */
public record WarmedUp<T>(T result, double seconds) {
    public static <T> WarmedUp<T> time(Supplier<T> work) {
        T result = work.get();
        double[] seconds = new double[3];
        for (int i = 0; i < seconds.length; i++) {
            long start = System.nanoTime();
            result = work.get();
            seconds[i] = (System.nanoTime() - start) / 1e9;
        }
        Arrays.sort(seconds);
        return new WarmedUp<>(result, seconds[1]);
    }
}
