package org.covsketch.matrix.internal;

import static org.covsketch.matrix.internal.Packing.MR;
import static org.covsketch.simd.ProductLoops.B_RUN;
import static org.covsketch.simd.ProductLoops.NR;
import static org.covsketch.simd.ProductLoops.STRIP;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import org.covsketch.matrix.Matrix;
import org.covsketch.simd.ProductLoops;
import org.covsketch.support.Pool;
import org.covsketch.support.WorkArray;

/**
 * One thread's forward substitution for many right-hand sides, on the micro-kernel of the product.
 *
 * <p>The sides lie along the vectors, so no lane waits for another. They are solved in their packed form, six unknowns at a
 * time, and each solved column is at once part of the operand for the next six. Nothing is packed twice.
 */
final class PackedSolve {
    /** The largest triangle. A sliver of it fills the first-level cache. */
    static final int LARGEST = 512;

    /** The entries of the packed sides, which stay in the second-level cache. */
    private static final int BLOCK = 384 * STRIP;

    private static final ProductLoops LOOPS = ProductLoops.INSTANCE;
    private static final Pool<PackedSolve> POOL = new Pool<>(PackedSolve::new);

    private final MemorySegment sides = Arena.ofAuto().allocate(8L * BLOCK, 64);
    private final WorkArray spaceForTriangle = new WorkArray();
    private final double[] strip = new double[STRIP * NR];

    private PackedSolve() {}

    /** Overwrites B with L⁻¹B if its sides are columns, and otherwise with B·L⁻ᵀ. L has from 6 to {@link #LARGEST} rows. */
    static void solve(Matrix lower, Matrix b, boolean sidesAreColumns) {
        try (var lease = POOL.lease()) {
            lease.get().solveBlocks(lower, b, sidesAreColumns);
        }
    }

    private void solveBlocks(Matrix lower, Matrix b, boolean sidesAreColumns) {
        int n = lower.rows(), total = sidesAreColumns ? b.columns() : b.rows();
        int height = Math.min(STRIP, BLOCK / n / MR * MR);
        long pitch = 8L * MR * n;
        double[] triangle = pack(lower);
        for (int first = 0; first < total; first += height) {
            int count = Math.min(height, total - first);
            if (count % MR != 0) {
                // What was left in the padding could shrink to subnormal numbers, which are slow.
                sides.asSlice(count / MR * pitch, pitch).fill((byte) 0);
            }
            Packing.packA(b, sidesAreColumns, first, count, 0, n, sides);
            for (int j = 0, at = 0; j < n; at += (j + NR) * B_RUN, j += width(j, n)) {
                for (int i = 0; i < count; i += MR) {
                    LOOPS.multiply(j, sides, i / MR * pitch, triangle, at, strip, i);
                }
                LOOPS.substitute(sides, 8L * MR * j, pitch, count, triangle, at + j * B_RUN, strip);
            }
            Packing.unpackA(sides, b, sidesAreColumns, first, count);
        }
    }

    /** Packs the rows in slivers of six, each up to its diagonal block. */
    private double[] pack(Matrix lower) {
        int n = lower.rows();
        double[] packed = spaceForTriangle.atLeast((n + 2 * NR) * (n + 2 * NR) / (2 * NR) * B_RUN);
        for (int j = 0, at = 0; j < n; j += width(j, n)) {
            for (int p = 0; p < j; p++, at += B_RUN) {
                Packing.copyRun(lower.data(), lower.index(j, p), 1, packed, at);
            }
            for (int p = 0; p < NR; p++, at += B_RUN) {
                for (int i = p; i < NR; i++) {
                    double entry = i < width(j, n) ? lower.get(j + i, j + p) : i == p ? 1 : 0;
                    packed[at + i] = i == p ? 1 / entry : -entry;
                }
            }
        }
        return packed;
    }

    /** The ragged block comes first. Rows of the identity pad it, and leave the unknowns after it as they are. */
    private static int width(int j, int n) {
        return (n - j - 1) % NR + 1;
    }
}
