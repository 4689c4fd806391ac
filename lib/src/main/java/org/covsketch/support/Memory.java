package org.covsketch.support;

import java.util.Locale;
import org.covsketch.InsufficientMemoryException;

/** Refuses work that cannot fit, before anything is allocated. */
public final class Memory {
    /** The longest array that every JVM allocates. */
    public static final int LONGEST_ARRAY = Integer.MAX_VALUE - 8;

    /** Leaves room for the inputs, the tiles and the garbage collector. */
    private static final double USABLE_SHARE = 0.75;

    private Memory() {}

    /** Returns how many doubles one piece of work may hold. It ignores the heap in use, so that plans repeat. */
    public static double budget() {
        return USABLE_SHARE * Runtime.getRuntime().maxMemory() / Double.BYTES;
    }

    /** Throws {@link InsufficientMemoryException}, with the size needed and the alternative, unless the doubles fit. */
    public static void require(double doubles, String what, String alternative) {
        if (doubles > budget()) {
            throw new InsufficientMemoryException("%s needs %s of memory, and the heap is %s; %s, or raise -Xmx to %s"
                    .formatted(
                            what,
                            describe(doubles * Double.BYTES),
                            describe((double) Runtime.getRuntime().maxMemory()),
                            alternative,
                            describe(doubles * Double.BYTES / USABLE_SHARE)));
        }
    }

    private static String describe(double bytes) {
        double mebibytes = bytes / (1 << 20);
        return mebibytes < 1024
                ? String.format(Locale.ROOT, "%.0f MB", mebibytes)
                : String.format(Locale.ROOT, "%.1f GB", mebibytes / 1024);
    }
}
