package org.covsketch.matrix.internal;

import static org.covsketch.matrix.internal.Packing.MR;
import static org.covsketch.simd.ProductLoops.B_RUN;
import static org.covsketch.simd.ProductLoops.NR;
import static org.covsketch.simd.ProductLoops.STRIP;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import org.covsketch.matrix.Matrix;
import org.covsketch.simd.ArrayLoops;
import org.covsketch.simd.ProductLoops;
import org.covsketch.support.Pool;
import org.covsketch.support.WorkArray;

/**
 * One thread's blocked product: five loops and two packing steps around the micro-kernel, as in BLIS (Van Zee and van de
 * Geijn 2015). An entry of C is rounded the same way wherever it falls in a tile.
 */
final class PackedProduct {
    private static final ProductLoops LOOPS = ProductLoops.INSTANCE;

    /** A KC × NR sliver of B stays in the first-level cache. */
    private static final int KC = 384;

    /** An MC × KC block of A stays in the second-level cache. */
    private static final int MC = STRIP;

    /** A KC × NC panel of B stays in the last-level cache. */
    private static final int NC = 1536;

    private static final int CACHE_LINE = 64;
    private static final Pool<PackedProduct> POOL = new Pool<>(PackedProduct::new);

    private final MemorySegment packedA = Arena.ofAuto().allocate(8L * MC * KC, CACHE_LINE);
    private final WorkArray spaceForB = new WorkArray();
    private final double[] strip = new double[STRIP * NR];

    private PackedProduct() {}

    /** Adds alpha·A·B to C, or to its entries on and below the diagonal alone. */
    static void add(Form form, double alpha, Matrix a, Matrix b, Matrix c, boolean lowerOnly) {
        try (var lease = POOL.lease()) {
            lease.get().addPanels(form, alpha, a, b, c, lowerOnly);
        }
    }

    private void addPanels(Form form, double alpha, Matrix a, Matrix b, Matrix c, boolean lowerOnly) {
        int depth = form.depth(a);
        // A whole panel takes 6 MB, which a small product should not have to hold.
        double[] packedB = spaceForB.atLeast(Math.min(KC, depth) * Math.ceilDiv(Math.min(NC, c.columns()), NR) * B_RUN);
        for (int jc = 0; jc < c.columns(); jc += NC) {
            int nc = Math.min(NC, c.columns() - jc);
            for (int pc = 0; pc < depth; pc += KC) {
                int kc = Math.min(KC, depth - pc);
                Packing.packB(b, form.transposesB, jc, nc, pc, kc, packedB);
                for (int ic = lowerOnly ? jc : 0; ic < c.rows(); ic += MC) {
                    int mc = Math.min(MC, c.rows() - ic);
                    Packing.packA(a, form.transposesA, ic, mc, pc, kc, packedA);
                    addBlock(alpha, packedB, kc, c, ic, mc, jc, nc, lowerOnly);
                }
            }
        }
    }

    /** A strip is added whole, down its columns, so that the cache misses on C overlap. */
    private void addBlock(
            double alpha, double[] packedB, int kc, Matrix c, int ic, int mc, int jc, int nc, boolean lowerOnly) {
        for (int jr = 0; jr < nc; jr += NR) {
            int diagonal = lowerOnly ? jc + jr - ic : -NR;
            if (diagonal >= mc) {
                return;
            }
            for (int ir = Math.max(0, diagonal) / MR * MR; ir < mc; ir += MR) {
                LOOPS.multiply(kc, packedA, 8L * ir * kc, packedB, jr / NR * B_RUN * kc, strip, ir);
            }
            for (int j = 0; j < Math.min(NR, nc - jr); j++) {
                int top = Math.clamp(diagonal + j, 0, mc);
                ArrayLoops.INSTANCE.axpy(
                        alpha, strip, j * STRIP + top, c.data(), c.index(ic + top, jc + jr + j), mc - top);
            }
        }
    }
}
