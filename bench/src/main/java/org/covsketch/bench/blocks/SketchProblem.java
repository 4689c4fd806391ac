package org.covsketch.bench.blocks;

import java.util.function.Consumer;
import org.covsketch.Sketch;
import org.covsketch.bench.harness.Measured;
import org.covsketch.kernel.Covariance;
import org.covsketch.kernel.Kernel;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** What the two benchmarks of sketching share: points in the unit cube, and a kernel whose rank exceeds the sketch's. */
@SuppressWarnings("NullAway.Init") // JMH sets the parameters, then calls the set-up.
public abstract class SketchProblem extends Measured {
    static final String KERNEL = "se(length=0.1)";

    @Param("30000")
    public int rows;

    @Param("1000")
    public int rank;

    @Param({"1", "2"})
    public int threads;

    @Param({"HADAMARD", "COSINE", "HARTLEY", "FOURIER", "GAUSSIAN"})
    public Sketch sketch;

    /** Lets each call reuse the last one's pages. The first touch of new ones would take one thread as long as the product takes two. */
    @Setup(Level.Iteration)
    public final void collect() {
        System.gc();
    }

    /** Gives the compiler the real code to work on for two seconds or so, on a fifth of the rows. */
    final void warmUp(Consumer<Covariance> work) {
        Covariance small = covariance(rows / 5);
        long end = System.nanoTime() + 70_000L * rows;
        do {
            work.accept(small);
        } while (System.nanoTime() < end);
    }

    static Covariance covariance(int rows) {
        return Covariance.of(Kernel.parse(KERNEL), uniform(rows, 3, 1).toRows());
    }
}
