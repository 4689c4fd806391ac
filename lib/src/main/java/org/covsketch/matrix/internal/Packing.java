package org.covsketch.matrix.internal;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;
import static org.covsketch.simd.ProductLoops.B_RUN;
import static org.covsketch.simd.ProductLoops.NR;

import java.lang.foreign.MemorySegment;
import org.covsketch.matrix.Matrix;
import org.covsketch.simd.ProductLoops;

/**
 * Copies blocks of the operands into the slivers that the micro-kernel reads. What pads the last sliver is left as it
 * was, since it reaches only entries of the tile that are not used.
 */
final class Packing {
    /** The rows of a sliver of A. */
    static final int MR = ProductLoops.INSTANCE.mr();

    private Packing() {}

    /** Packs {@code count} rows of A, from the depth {@code pc} on. */
    static void packA(Matrix a, boolean transposed, int first, int count, int pc, int kc, MemorySegment packed) {
        int done = transposed ? count - count % 2 : count - count % MR;
        if (transposed) {
            for (int i = 0; i < done; i += 2) {
                twoColumnsOfA(a.data(), a.index(pc, first + i), a.stride(), kc, packed, placeInA(i, kc));
            }
        } else {
            ProductLoops.INSTANCE.packA(a.data(), a.index(first, pc), a.stride(), count / MR, kc, packed);
        }
        for (int i = done; i < count; i++) {
            for (int p = 0; p < kc; p++) {
                put(
                        packed,
                        placeInA(i, kc) + 8L * MR * p,
                        a.data()[transposed ? a.index(pc + p, first + i) : a.index(first + i, pc + p)]);
            }
        }
    }

    /** Writes packed rows back over the whole depth of A. */
    static void unpackA(MemorySegment packed, Matrix a, boolean transposed, int first, int count) {
        int depth = transposed ? a.rows() : a.columns(), done = transposed ? count - count % 2 : count - count % MR;
        if (transposed) {
            for (int i = 0; i < done; i += 2) {
                intoTwoColumns(packed, placeInA(i, depth), depth, a.data(), a.index(0, first + i), a.stride());
            }
        } else {
            ProductLoops.INSTANCE.unpackA(packed, count / MR, depth, a.data(), a.index(first, 0), a.stride());
        }
        for (int i = done; i < count; i++) {
            for (int p = 0; p < depth; p++) {
                a.data()[transposed ? a.index(p, first + i) : a.index(first + i, p)] =
                        packed.get(JAVA_DOUBLE_UNALIGNED, placeInA(i, depth) + 8L * MR * p);
            }
        }
    }

    /** Packs {@code count} columns of B, from the depth {@code pc} on. */
    static void packB(Matrix b, boolean transposed, int first, int count, int pc, int kc, double[] packed) {
        int whole = count / NR, sliver = B_RUN * kc;
        if (transposed) {
            for (int p = 0; p < kc; p++) {
                for (int s = 0, at = b.index(first, pc + p); s < whole; s++) {
                    copyRun(b.data(), at + s * NR, 1, packed, s * sliver + B_RUN * p);
                }
            }
        } else {
            for (int s = 0; s < whole; s++) {
                for (int p = 0, at = b.index(pc, first + s * NR); p < kc; p++) {
                    copyRun(b.data(), at + p, b.stride(), packed, s * sliver + B_RUN * p);
                }
            }
        }
        for (int j = whole * NR; j < count; j++) {
            for (int p = 0; p < kc; p++) {
                packed[whole * sliver + B_RUN * p + j % NR] =
                        b.data()[transposed ? b.index(first + j, pc + p) : b.index(pc + p, first + j)];
            }
        }
    }

    private static long placeInA(int row, int kc) {
        return 8L * (row / MR * MR * kc + row % MR);
    }

    private static void twoColumnsOfA(double[] a, int at, int stride, int kc, MemorySegment packed, long to) {
        for (int p = 0; p < kc; p++) {
            put(packed, to + 8L * MR * p, a[at + p]);
            put(packed, to + 8L * MR * p + 8, a[at + stride + p]);
        }
    }

    private static void intoTwoColumns(MemorySegment packed, long from, int depth, double[] a, int at, int stride) {
        for (int p = 0; p < depth; p++) {
            a[at + p] = packed.get(JAVA_DOUBLE_UNALIGNED, from + 8L * MR * p);
            a[at + stride + p] = packed.get(JAVA_DOUBLE_UNALIGNED, from + 8L * MR * p + 8);
        }
    }

    /** Copies one run of B, whose entries lie a step apart. */
    static void copyRun(double[] b, int at, int step, double[] packed, int to) {
        packed[to] = b[at];
        packed[to + 1] = b[at + step];
        packed[to + 2] = b[at + 2 * step];
        packed[to + 3] = b[at + 3 * step];
        packed[to + 4] = b[at + 4 * step];
        packed[to + 5] = b[at + 5 * step];
    }

    /** Moves an entry as an integer, of which a core stores more in a cycle. */
    private static void put(MemorySegment packed, long at, double entry) {
        packed.set(JAVA_LONG_UNALIGNED, at, Double.doubleToRawLongBits(entry));
    }
}
