package org.covsketch.simd;

import org.jspecify.annotations.Nullable;

/**
 * Chooses, call by call, between one vector loop and its scalar twin, which gives the same bits.
 *
 * <p>A vector loop crawls until C2 has compiled it, so little work is left to the twin. Once the twin has run for a while,
 * the vector loop gets half of the time, in which it is profiled on real calls. It takes over when it no
 * longer allocates, which shows that it has been compiled. Threads may lose each other's counts, which only delays that.
 */
final class Tier<T> {
    /** Whether the JVM compiles each vector loop within its first calls, as the launcher has it do. The twins would then only be more to compile. */
    private static final boolean PROMPT = Boolean.getBoolean("covsketch.promptCompilation");

    /** The nanoseconds that the twin runs alone: about what it costs to get the vector loop compiled. */
    private static final long PATIENCE = 150_000_000;

    /** A loop that allocates even when compiled takes over after this long. */
    private static final long LONGEST_TRIAL = 3_000_000_000L;

    /** A call may also allocate nothing because it has nothing to do. */
    private static final int CLEAN_CALLS = 3;

    private final Class<T> type;
    private final T twin;
    private @Nullable T vector;
    private @Nullable Call settled;
    private long twinNanos;
    private long vectorNanos;
    private int cleanCalls;

    Tier(Class<T> type, T twin) {
        this.type = type;
        this.twin = twin;
        settled = PROMPT ? new Call(Simd.vector(type), false) : null;
    }

    /** Starts a call, which the caller makes on its loops and then closes. */
    Call call() {
        Call known = settled;
        return known != null ? known : trial();
    }

    private Call trial() {
        if (vectorNanos >= twinNanos - PATIENCE) {
            return new Call(twin, true);
        }
        T loops = vector != null ? vector : Simd.vector(type);
        vector = loops;
        return new Call(loops, true);
    }

    final class Call implements AutoCloseable {
        final T loops;
        private final boolean timed;
        private final long allocated;
        private final long start;

        private Call(T loops, boolean timed) {
            this.loops = loops;
            this.timed = timed;
            allocated = timed && !loops.equals(twin) ? HotSpotFlags.allocatedBytes() : 0;
            start = System.nanoTime();
        }

        @Override
        public void close() {
            if (timed) {
                record();
            }
        }

        private void record() {
            long nanos = System.nanoTime() - start;
            if (loops.equals(twin)) {
                twinNanos += nanos;
                return;
            }
            vectorNanos += nanos;
            cleanCalls = HotSpotFlags.allocatedBytes() == allocated ? cleanCalls + 1 : 0;
            if (cleanCalls >= CLEAN_CALLS || vectorNanos > LONGEST_TRIAL) {
                settled = new Call(loops, false);
            }
        }
    }
}
