package org.covsketch.bench.tasks;

import java.util.Comparator;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** A result, with the time that it took in this JVM. */
record Timed<T>(T value, double seconds) {
    static <T> Timed<T> once(Supplier<T> work) {
        long start = System.nanoTime();
        T value = work.get();
        return new Timed<>(value, (System.nanoTime() - start) / 1e9);
    }

    /** Returns the fastest of several runs, which leaves compilation out. */
    static <T> Timed<T> best(int runs, Supplier<T> work) {
        return Stream.generate(() -> once(work))
                .limit(runs)
                .min(Comparator.comparingDouble(Timed::seconds))
                .orElseThrow();
    }
}
