package org.covsketch.lapack;

import java.lang.foreign.Arena;

/** One implementation of the BLAS and LAPACK. It checks no argument. */
interface Routines {
    /** About a twentieth of a second, for which a call may hold up the garbage collector. */
    double MOST_PINNED_FLOPS = 0x1p31;

    /**
     * Calls a routine, and returns its {@code info}, or 0 if it has none.
     *
     * @param flops how long the call takes, in flops of a matrix product
     * @param arguments the Fortran arguments before {@code info}: a {@code Character}, {@code Integer} or {@code Double}
     *     for a scalar, a {@code MemorySegment} for a vector, and a {@link Block} for a matrix and its leading dimension
     */
    int call(Routine routine, double flops, Object... arguments);

    /** Calls a routine that must succeed. */
    default void run(Routine routine, double flops, Object... arguments) {
        routine.requireSuccess(call(routine, flops, arguments));
    }

    /** Returns whether the {@linkplain Routine#isRecent recent} routines are there. */
    boolean hasRecent();

    /** Returns a block of zeros that no call needs to copy or pin. */
    Block allocate(int rows, int columns, Arena arena);
}
