package org.covsketch.lapack;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;

/**
 * What {@code dsyevd} does. A large matrix takes steps, between which an interrupt is noticed: reduce A to a tridiagonal QᵀAQ, find that
 * one's eigenvectors Z by divide and conquer, and form QZ.
 */
final class SymmetricEigen {
    /** The columns that one step of the reduction takes. */
    private static final int PANEL = 32;

    /** The corner that is reduced in one step. */
    private static final int CORNER = 128;

    /** The reflectors that one step applies. So many make that faster than {@code dormtr}. */
    private static final int GROUP = 128;

    private final Routines routines;
    private final int n;
    private final double flops;
    private final double[] diagonal;
    private final MemorySegment offDiagonal;
    private final MemorySegment tau;

    private SymmetricEigen(Routines routines, int n) {
        this.routines = routines;
        this.n = n;
        // Much of the work is bound by memory, so it takes longer than its 4n³ flops or so suggest.
        flops = 16.0 * n * n * n;
        diagonal = new double[n];
        offDiagonal = MemorySegment.ofArray(new double[n]);
        tau = MemorySegment.ofArray(new double[n]);
    }

    /** Overwrites a square block that is not empty with its eigenvectors, and returns the eigenvalues. */
    static double[] solve(Routines routines, Block a) {
        var eigen = new SymmetricEigen(routines, a.rows);
        return eigen.flops <= Routines.MOST_PINNED_FLOPS ? eigen.decomposeAtOnce(a) : eigen.decomposeAside(a);
    }

    private double[] decomposeAtOnce(Block a) {
        Block work = Block.zeros(1 + 70 * n + 2 * n * n, 1);
        MemorySegment values = MemorySegment.ofArray(diagonal), indices = MemorySegment.ofArray(new int[3 + 5 * n]);
        routines.run(Routine.DSYEVD, flops, 'V', 'L', n, a, values, work.entries, work.rows, indices, 3 + 5 * n);
        return diagonal;
    }

    /** Even one step may take a second. An interrupted caller leaves at once, and the thread when its step ends. */
    private double[] decomposeAside(Block a) {
        var task = new FutureTask<>(() -> decompose(a));
        Thread.ofPlatform().daemon().name("covsketch-eigen").start(task);
        try {
            return task.get();
        } catch (InterruptedException e) {
            task.cancel(true);
            Thread.currentThread().interrupt();
            throw new CancellationException("interrupted");
        } catch (ExecutionException e) {
            switch (e.getCause()) {
                case RuntimeException failure -> throw failure;
                case Error failure -> throw failure;
                case null, default -> throw new IllegalStateException(e);
            }
        }
    }

    private double[] decompose(Block a) {
        try (Arena arena = Arena.ofConfined()) {
            Block reflectors = routines.allocate(n, n, arena).assign(a), vectors = routines.allocate(n, n, arena);
            int length = Math.toIntExact(1 + 4L * n + (long) n * n);
            MemorySegment work = routines.allocate(length, 1, arena).entries;
            MemorySegment values = MemorySegment.ofArray(diagonal), indices = MemorySegment.ofArray(new int[3 + 5 * n]);

            int first = 0;
            for (; n - first > CORNER; first += PANEL) {
                reducePanel(reflectors, first, vectors.part(0, 0, n - first, PANEL));
            }
            Block corner = reflectors.part(first, first, n - first, n - first);
            step(
                    Routine.DSYTRD,
                    'L',
                    corner.rows,
                    corner,
                    from(values, first),
                    from(offDiagonal, first),
                    from(tau, first),
                    work,
                    length);

            step(Routine.DSTEDC, 'I', n, values, offDiagonal, vectors, work, length, indices, 3 + 5 * n);

            multiplyByQ(reflectors, vectors, arena);
            a.assign(vectors);
            return diagonal;
        }
    }

    /** Reduces the panel at {@code first}, and updates the rest of the matrix by A − VWᵀ − WVᵀ. */
    private void reducePanel(Block a, int first, Block w) {
        int size = n - first, rest = size - PANEL, end = first + PANEL;
        step(
                Routine.DLATRD,
                'L',
                size,
                PANEL,
                a.part(first, first, size, size),
                from(offDiagonal, first),
                from(tau, first),
                w);
        step(
                Routine.DSYR2K,
                'L',
                'N',
                rest,
                PANEL,
                -1.0,
                a.part(end, first, rest, PANEL),
                w.rowRange(PANEL, rest),
                1.0,
                a.part(end, end, rest, rest));
        for (int j = first; j < end; j++) {
            diagonal[j] = a.entries.get(JAVA_DOUBLE, a.position(j, j));
        }
    }

    /** Applies the reflectors a group at a time, last first. */
    private void multiplyByQ(Block reflectors, Block vectors, Arena arena) {
        Block t = routines.allocate(GROUP, GROUP, arena), work = routines.allocate(n, GROUP, arena);
        for (int end = n - 1; end > 0; end -= GROUP) {
            int first = Math.max(0, end - GROUP), count = end - first, rows = n - first - 1;
            Block v = reflectors.part(first + 1, first, rows, count);
            step(Routine.DLARFT, 'F', 'C', rows, count, v, from(tau, first), t);
            step(Routine.DLARFB, 'L', 'N', 'F', 'C', rows, n, count, v, t, vectors.rowRange(first + 1, rows), work);
        }
    }

    private void step(Routine routine, Object... arguments) {
        if (Thread.currentThread().isInterrupted()) {
            throw new CancellationException("interrupted");
        }
        routines.run(routine, flops, arguments);
    }

    private static MemorySegment from(MemorySegment vector, long index) {
        return vector.asSlice(index * Double.BYTES);
    }
}
