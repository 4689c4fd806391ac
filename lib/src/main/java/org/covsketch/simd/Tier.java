package org.covsketch.simd;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Chooses, call by call, between one vector loop and its scalar twin, which gives the same bits.
 *
 * <p>A vector loop crawls until C2 has compiled it, so little work is left to the twin. Once the twin has run for a while, the
 * callers wait for a {@link Drill} to get the vector loop compiled. Threads may lose each other's times, which only delays that.
 */
final class Tier<T> {
    /**
     * The nanoseconds that the twin runs alone: about what it costs to get the vector loop compiled. That is less where the JVM
     * compiles it within its first calls, as the launcher has it do.
     */
    private static final long PATIENCE = Boolean.getBoolean("covsketch.promptCompilation") ? 20_000_000 : 80_000_000;

    /** After a drill has failed, the twin runs this many times as long before the next. */
    private static final int RETRY = 20;

    final Class<T> type;
    private final @Nullable T twin;
    final Drill<T> drill;

    private @Nullable Call settled;
    private long nanos, patience;

    /** Takes no twin for a loop that only large problems need, which is drilled at its first call. */
    Tier(Class<T> type, @Nullable T twin, Drill<T> drill) {
        this.type = type;
        this.twin = twin;
        this.drill = drill;
        patience = twin == null ? 0 : PATIENCE;
    }

    /** Starts a call, which the caller makes on its loops and then closes. */
    Call call() {
        Call known = settled;
        return known != null ? known : unsettled();
    }

    private Call unsettled() {
        if (nanos >= patience) {
            settleIfStillDue();
        }
        Call known = settled;
        return known != null ? known : new Call(Objects.requireNonNull(twin));
    }

    private synchronized void settleIfStillDue() {
        if (nanos >= patience) {
            settle();
        }
    }

    /** Moves to the vector loop, once it is compiled. While C2 is busy, or if it boxes these vectors on this processor, the twin is quicker. */
    synchronized void settle() {
        if (settled != null) {
            return;
        }
        long start = System.nanoTime();
        if (drill.compiles(type) || twin == null) {
            settled = new Call(Simd.vector(type));
        } else {
            patience = nanos + RETRY * (System.nanoTime() - start);
        }
    }

    final class Call implements AutoCloseable {
        final T loops;
        private final long start = System.nanoTime();

        private Call(T loops) {
            this.loops = loops;
        }

        @Override
        public void close() {
            if (settled == null) {
                nanos += System.nanoTime() - start;
            }
        }
    }
}
