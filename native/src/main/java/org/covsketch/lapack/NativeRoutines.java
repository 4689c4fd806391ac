package org.covsketch.lapack;

import java.lang.foreign.Arena;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/**
 * One native library behind two bindings. netlib makes every call that it can. Panama makes those of LAPACK 3.4, those
 * too long to pin an array, and those on blocks that netlib rejects.
 */
final class NativeRoutines implements Routines {
    private final @Nullable NetlibRoutines netlib;
    private final Routines panama;
    private final Semaphore calls;

    /** Takes null for netlib where Panama stands in for it. Calls beyond {@code mostCalls} at once wait their turn. */
    NativeRoutines(@Nullable NetlibRoutines netlib, Routines panama, int mostCalls) {
        this.netlib = netlib;
        this.panama = panama;
        calls = new Semaphore(mostCalls);
    }

    @Override
    public int call(Routine routine, double flops, Object... arguments) {
        Routines binding = netlib != null && flops <= MOST_PINNED_FLOPS && NetlibRoutines.takes(routine, arguments)
                ? netlib
                : panama;
        calls.acquireUninterruptibly();
        try {
            return binding.call(routine, flops, arguments);
        } finally {
            calls.release();
        }
    }

    @Override
    public boolean hasRecent() {
        return panama.hasRecent();
    }

    @Override
    public Block allocate(int rows, int columns, Arena arena) {
        return panama.allocate(rows, columns, arena);
    }
}
