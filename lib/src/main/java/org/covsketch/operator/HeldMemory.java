package org.covsketch.operator;

import java.nio.file.Path;
import org.covsketch.Options;

/** The memory off the heap that held matrices may take. All solves in the JVM share one allowance. */
public final class HeldMemory {
    /** Leaves room for the JVM's own memory, and for other processes. */
    private static final double SHARE_OF_SPARE = 0.75;

    private static long inUse;

    private HeldMemory() {}

    /** Returns the most bytes that may be held at once. */
    public static long cap(Options options) {
        return options.heldMemory().orElseGet(() -> {
            Runtime heap = Runtime.getRuntime();
            double free = FreeMemory.under(Path.of("/")) + inUse();
            return allowance(free, heap.maxMemory(), heap.totalMemory() - heap.freeMemory());
        });
    }

    /** The heap may still grow to its maximum, so the room for that is not spare. */
    static long allowance(double free, long mostHeap, long usedHeap) {
        return Math.clamp((long) (SHARE_OF_SPARE * (free - (mostHeap - usedHeap))), 0, mostHeap);
    }

    /** Takes as many of the wanted bytes as other solves have left, and returns their number. */
    static synchronized long take(long wanted, long cap) {
        long taken = Math.clamp(cap - inUse, 0, wanted);
        inUse += taken;
        return taken;
    }

    static synchronized void giveBack(long bytes) {
        inUse -= bytes;
    }

    /** Returns the bytes that running solves hold. */
    public static synchronized long inUse() {
        return inUse;
    }
}
