package org.covsketch.matrix.internal;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE_UNALIGNED;
import static org.covsketch.simd.ProductLoops.NR;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import org.covsketch.matrix.Matrix;
import org.covsketch.simd.ProductLoops;

/**
 * One thread's blocked product: five loops and two packing steps around the micro-kernel, as in BLIS (Van Zee and van de
 * Geijn 2015). An entry of C is rounded the same way wherever it falls in a tile.
 */
final class PackedProduct {
    private static final ProductLoops LOOPS = ProductLoops.INSTANCE;
    static final int MR = LOOPS.mr();

    /** A KC × NR sliver of B stays in the first-level cache. */
    private static final int KC = 256;

    /** An MC × KC block of A stays in the second-level cache. */
    private static final int MC = 96;

    /** A KC × NC panel of B stays in the last-level cache. */
    private static final int NC = 2040;

    private static final int CACHE_LINE = 64;
    private static final ThreadLocal<PackedProduct> OF_THREAD = ThreadLocal.withInitial(PackedProduct::new);

    private final MemorySegment packedA = Arena.ofAuto().allocate(8L * MC * KC, CACHE_LINE);
    private final MemorySegment packedB = Arena.ofAuto().allocate(8L * KC * NC, CACHE_LINE);
    private final double[] edge = new double[MR * NR];

    private PackedProduct() {}

    /** Adds alpha·A·B to C, or to its entries on and below the diagonal alone. */
    static void add(Form form, double alpha, Matrix a, Matrix b, Matrix c, boolean lowerOnly) {
        PackedProduct product = OF_THREAD.get();
        int depth = form.depth(a);
        for (int jc = 0; jc < c.columns(); jc += NC) {
            int nc = Math.min(NC, c.columns() - jc);
            for (int pc = 0; pc < depth; pc += KC) {
                int kc = Math.min(KC, depth - pc);
                pack(b, !form.transposesB, jc, nc, pc, kc, NR, product.packedB);
                for (int ic = lowerOnly ? jc : 0; ic < c.rows(); ic += MC) {
                    int mc = Math.min(MC, c.rows() - ic);
                    pack(a, form.transposesA, ic, mc, pc, kc, MR, product.packedA);
                    product.addBlock(alpha, kc, c, ic, mc, jc, nc, lowerOnly);
                }
            }
        }
    }

    private void addBlock(double alpha, int kc, Matrix c, int ic, int mc, int jc, int nc, boolean lowerOnly) {
        for (int jr = 0; jr < nc; jr += NR) {
            for (int ir = 0; ir < mc; ir += MR) {
                int row = ic + ir, column = jc + jr;
                long aAt = 8L * ir * kc, bAt = 8L * jr * kc;
                if (lowerOnly && row + MR <= column) {
                    continue;
                }
                if (ir + MR <= mc && jr + NR <= nc && (!lowerOnly || row >= column + NR - 1)) {
                    LOOPS.multiply(kc, packedA, aAt, packedB, bAt, alpha, c.data(), c.index(row, column), c.stride());
                } else {
                    Arrays.fill(edge, 0);
                    LOOPS.multiply(kc, packedA, aAt, packedB, bAt, alpha, edge, 0, MR);
                    addEdge(c, row, Math.min(MR, mc - ir), column, Math.min(NR, nc - jr), lowerOnly);
                }
            }
        }
    }

    private void addEdge(Matrix c, int row, int rows, int column, int columns, boolean lowerOnly) {
        double[] data = c.data();
        for (int j = 0; j < columns; j++) {
            for (int i = lowerOnly ? Math.max(0, column + j - row) : 0; i < rows; i++) {
                data[c.index(row + i, column + j)] += edge[i + j * MR];
            }
        }
    }

    /** Packs {@code count} rows or columns of the source into slivers, padding the last with zeros. */
    private static void pack(
            Matrix source, boolean byColumns, int first, int count, int pc, int kc, int width, MemorySegment packed) {
        for (int i = 0; i < count; i += width) {
            int filled = Math.min(width, count - i);
            int at = byColumns ? source.index(pc, first + i) : source.index(first + i, pc);
            long sliver = 8L * i * kc;
            if (filled < width) {
                packed.asSlice(sliver, 8L * width * kc).fill((byte) 0);
            }
            if (byColumns) {
                interleave(source.data(), at, source.stride(), 1, filled, kc, packed, sliver, width);
            } else if (filled < width) {
                interleave(source.data(), at, 1, source.stride(), filled, kc, packed, sliver, width);
            } else {
                LOOPS.packRuns(source.data(), at, source.stride(), width, kc, packed, sliver);
            }
        }
    }

    private static void interleave(
            double[] source,
            int at,
            int across,
            int along,
            int count,
            int kc,
            MemorySegment packed,
            long sliver,
            int width) {
        for (int i = 0; i < count; i++) {
            for (int p = 0; p < kc; p++) {
                packed.set(JAVA_DOUBLE_UNALIGNED, sliver + 8L * (i + p * width), source[at + i * across + p * along]);
            }
        }
    }
}
