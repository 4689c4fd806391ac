package org.covsketch.matrix.internal;

import static org.covsketch.simd.ProductLoops.B_RUN;
import static org.covsketch.simd.ProductLoops.NR;
import static org.covsketch.simd.SingleProductLoops.DEPTH;
import static org.covsketch.simd.SingleProductLoops.ROWS;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import org.covsketch.matrix.Matrix;
import org.covsketch.simd.SingleProductLoops;
import org.covsketch.support.Pool;

/** One thread's product of shallow matrices of doubles, multiplied and summed in single precision. */
final class SingleProduct {
    private static final SingleProductLoops LOOPS = SingleProductLoops.INSTANCE;
    private static final Pool<SingleProduct> POOL = new Pool<>(SingleProduct::new);

    /** The columns of B that are packed at a time. */
    private static final int COLUMNS = 64 * NR;

    private final MemorySegment packedA = Arena.ofAuto().allocate((long) Float.BYTES * ROWS * DEPTH, 64);
    private final float[] packedB = new float[COLUMNS / NR * DEPTH * B_RUN];
    private final float[] column = new float[Math.max(ROWS, DEPTH)];
    private final float[] strip = new float[ROWS * NR];

    private SingleProduct() {}

    /**
     * Subtracts AB from C, where A has at most {@link SingleProductLoops#DEPTH} columns.
     *
     * @param size about that of the largest entries of A and B
     */
    static void subtract(Matrix a, Matrix b, Matrix c, double size) {
        try (var lease = POOL.lease()) {
            SingleProduct product = lease.get();
            for (int first = 0; first < c.columns(); first += COLUMNS) {
                int count = Math.min(COLUMNS, c.columns() - first);
                product.subtractPanel(a, b.columnRange(first, count), c.columnRange(first, count), size);
            }
        }
    }

    private void subtractPanel(Matrix a, Matrix b, Matrix c, double size) {
        int depth = a.columns();
        for (int j = 0; j < b.columns(); j++) {
            LOOPS.round(1 / size, b.data(), b.index(0, j), column, depth);
            for (int p = 0, at = j / NR * DEPTH * B_RUN + j % NR; p < depth; p++) {
                packedB[at + p * B_RUN] = column[p];
            }
        }
        for (int top = 0; top < c.rows(); top += ROWS) {
            int rows = Math.min(ROWS, c.rows() - top), slivers = Math.ceilDiv(rows, LOOPS.mr());
            for (int p = 0; p < depth; p++) {
                LOOPS.round(1 / size, a.data(), a.index(top, p), column, rows);
                LOOPS.pack(column, slivers, p, packedA);
            }
            for (int first = 0; first < c.columns(); first += NR) {
                for (int sliver = 0; sliver < slivers; sliver++) {
                    LOOPS.multiply(depth, packedA, sliver, packedB, first / NR * DEPTH * B_RUN, strip);
                }
                for (int j = 0; j < Math.min(NR, c.columns() - first); j++) {
                    LOOPS.add(-size * size, strip, j * ROWS, c.data(), c.index(top, first + j), rows);
                }
            }
        }
    }
}
