package org.covsketch.operator;

import java.nio.file.Path;
import org.covsketch.Options;

/** The memory off the heap that held matrices may take. All solves in the JVM share one allowance. */
public final class HeldMemory {
    /** Leaves the heap room to grow. */
    private static final double SHARE_OF_FREE = 0.75;

    private static long inUse;

    private HeldMemory() {}

    /** Returns the most bytes that may be held at once. */
    public static long cap(Options options) {
        return options.heldMemory()
                .orElseGet(
                        () -> Math.min(Runtime.getRuntime().maxMemory(), (long) (SHARE_OF_FREE * (free() + inUse()))));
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

    private static double free() {
        return FreeMemory.under(Path.of("/"));
    }
}
