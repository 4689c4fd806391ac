package org.covsketch.bench.harness;

import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.covsketch.matrix.Matrix;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** What JMH benchmarks share. Each has one benchmark method, a parameter for the side, and a set-up that checks it. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(
        value = 1,
        jvmArgsPrepend = {
            "--add-modules=jdk.incubator.vector",
            "--enable-native-access=ALL-UNNAMED",
            "--sun-misc-unsafe-memory-access=allow",
            "-XX:+UseG1GC",
            "-Xms3g"
        })
public abstract class Measured {
    /** Returns entries drawn uniformly from [0, 1), the same in every fork. */
    protected static Matrix uniform(int rows, int columns, long seed) {
        return Matrix.wrap(
                new SplittableRandom(seed).doubles((long) rows * columns).toArray(), rows, columns);
    }

    /** Fails the benchmark unless two answers differ by no more than rounding. */
    protected static void requireSame(Matrix ours, Matrix theirs) {
        double difference = 0, size = 0;
        for (int j = 0; j < ours.columns(); j++) {
            for (int i = 0; i < ours.rows(); i++) {
                difference = Math.max(difference, Math.abs(ours.get(i, j) - theirs.get(i, j)));
                size = Math.max(size, Math.abs(ours.get(i, j)));
            }
        }
        if (!(difference < 1e-10 * size)) {
            throw new IllegalStateException("the two sides differ by " + difference + " in entries of up to " + size);
        }
    }
}
