package org.covsketch.bench.harness;

import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Warmup;

/** A call of seconds, timed both warm and as the first of its JVM. The set-up must leave the library cold. */
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
public abstract class WholeCall extends Measured {
    /** Does the work, and fails unless its answer is right. */
    protected abstract Object call();

    @Benchmark
    @Warmup(iterations = 2)
    @Measurement(iterations = 3)
    public Object warm() {
        return call();
    }

    @Benchmark
    @Warmup(iterations = 0)
    @Measurement(iterations = 1)
    public Object first() {
        return call();
    }
}
