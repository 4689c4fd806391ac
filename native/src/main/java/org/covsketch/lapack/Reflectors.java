package org.covsketch.lapack;

import java.lang.foreign.MemorySegment;

/** The implicit Q of one block's Householder QR. */
@FunctionalInterface
public interface Reflectors {
    /** Overwrites C, which has the factored block's number of rows, with QC or QᵀC. */
    void apply(boolean transposed, Block c);

    /** Overwrites a block, no wider than it is tall, with R above the diagonal and the reflectors below. */
    static Reflectors factor(Block a) {
        if (a.columns < 1 || a.rows < a.columns) {
            throw new IllegalArgumentException("a must be tall, but is " + a.rows + " × " + a.columns);
        }
        Routines routines = Provider.get().routines();
        Reflectors reflectors = routines.hasRecent() ? compact(routines, a) : classic(routines, a);
        return (transposed, c) -> {
            c.requireShape("c", a.rows, c.columns);
            if (!c.isEmpty()) {
                reflectors.apply(transposed, c);
            }
        };
    }

    /** {@code dgeqrt} factors its panels by recursion, so nearly all of its work is matrix products. */
    private static Reflectors compact(Routines routines, Block a) {
        int m = a.rows, n = a.columns, panel = Math.min(n, n > 256 ? 64 : 32);
        Block t = Block.zeros(panel, n);
        routines.run(Routine.DGEQRT, 2.0 * m * n * n, m, n, panel, a, t, Block.zeros(panel, n).entries);
        return (transposed, c) -> {
            MemorySegment work = Block.zeros(panel, c.columns).entries;
            char form = transposed ? 'T' : 'N';
            routines.run(
                    Routine.DGEMQRT,
                    4.0 * m * n * c.columns,
                    'L',
                    form,
                    m,
                    c.columns,
                    n,
                    panel,
                    a.asInput(),
                    t.asInput(),
                    c,
                    work);
        };
    }

    private static Reflectors classic(Routines routines, Block a) {
        int m = a.rows, n = a.columns;
        Block tau = Block.zeros(n, 1), work = workFor(a);
        routines.run(Routine.DGEQRF, 2.0 * m * n * n, m, n, a, tau.entries, work.entries, work.rows);
        return (transposed, c) -> {
            // dormqr writes to the reflectors while it runs, and another thread may be applying them too.
            Block v = Block.zeros(m, n).assign(a), space = workFor(c);
            char form = transposed ? 'T' : 'N';
            routines.run(
                    Routine.DORMQR,
                    4.0 * m * n * c.columns,
                    'L',
                    form,
                    m,
                    c.columns,
                    n,
                    v,
                    tau.entries,
                    c,
                    space.entries,
                    space.rows);
        };
    }

    private static Block workFor(Block block) {
        return Block.zeros(64 * (block.columns + 65), 1);
    }
}
