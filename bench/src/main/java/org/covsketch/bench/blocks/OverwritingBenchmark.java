package org.covsketch.bench.blocks;

import org.covsketch.bench.harness.Measured;
import org.covsketch.bench.peer.Work;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Setup;

/** Work that overwrites its input, which is restored off the clock before each call. */
@SuppressWarnings("NullAway.Init") // A subclass's set-up chooses the work.
public abstract class OverwritingBenchmark extends Measured {
    protected Work work;

    @Setup(Level.Invocation)
    public void reset() {
        work.reset().run();
    }
}
