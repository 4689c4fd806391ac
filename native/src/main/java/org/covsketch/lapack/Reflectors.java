package org.covsketch.lapack;

import org.netlib.util.intW;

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
        OpenBlas openBlas = Lapack.PROVIDER.openBlas();
        Reflectors reflectors = openBlas == null ? classic(a) : compact(openBlas, a);
        return (transposed, c) -> {
            c.requireShape("c", a.rows, c.columns);
            if (!c.isEmpty()) {
                reflectors.apply(transposed, c);
            }
        };
    }

    /** {@code dgeqrt} factors its panels by recursion, so nearly all of its work is matrix products. */
    private static Reflectors compact(OpenBlas openBlas, Block a) {
        int panel = Math.min(a.columns, a.columns > 256 ? 64 : 32);
        Block t = Block.zeros(panel, a.columns);
        openBlas.call("dgeqrt", a.rows, a.columns, panel, a, t, new double[panel * a.columns]);
        return (transposed, c) -> openBlas.call(
                "dgemqrt",
                'L',
                transposed ? 'T' : 'N',
                c.rows,
                c.columns,
                a.columns,
                panel,
                a,
                t,
                c,
                new double[panel * c.columns]);
    }

    private static Reflectors classic(Block a) {
        Block v = a.acceptable();
        double[] tau = new double[v.columns];
        double[] work = workFor(v);
        var info = new intW(0);
        Lapack.PROVIDER
                .lapack()
                .dgeqrf(v.rows, v.columns, v.data, v.offset, v.stride, tau, 0, work, 0, work.length, info);
        ReturnCode.requireSuccess("dgeqrf", info.val);
        a.assign(v);
        return (transposed, c) -> applyClassic(v, tau, transposed, c);
    }

    private static void applyClassic(Block reflectors, double[] tau, boolean transposed, Block c) {
        // dormqr writes to the reflectors while it runs, and another thread may be applying them too.
        Block v = Block.zeros(reflectors.rows, reflectors.columns).assign(reflectors);
        Block x = c.acceptable();
        double[] work = workFor(x);
        var info = new intW(0);
        String form = transposed ? "T" : "N";
        Lapack.PROVIDER
                .lapack()
                .dormqr(
                        "L",
                        form,
                        x.rows,
                        x.columns,
                        v.columns,
                        v.data,
                        0,
                        v.stride,
                        tau,
                        0,
                        x.data,
                        x.offset,
                        x.stride,
                        work,
                        0,
                        work.length,
                        info);
        ReturnCode.requireSuccess("dormqr", info.val);
        c.assign(x);
    }

    private static double[] workFor(Block block) {
        return new double[64 * (block.columns + 65)];
    }
}
