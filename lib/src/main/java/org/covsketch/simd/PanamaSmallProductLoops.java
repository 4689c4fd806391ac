package org.covsketch.simd;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static org.covsketch.simd.Lanes.LANES;
import static org.covsketch.simd.Lanes.SPECIES;

import jdk.incubator.vector.DoubleVector;

/** There are no tails: a tile that would pass the edge of C steps back, and writes some entries a second time. */
final class PanamaSmallProductLoops implements SmallProductLoops {
    private static final SmallProductLoops NARROW = new ScalarSmallProductLoops();

    @Override
    public void multiply(int rows, int columns, int depth, double[] a, double[] b, int bDown, int bAcross, double[] c) {
        if (rows < LANES) {
            NARROW.multiply(rows, columns, depth, a, b, bDown, bAcross, c);
            return;
        }
        for (int i = 0; i < rows; i += 2 * LANES) {
            int upper = Math.min(i, rows - LANES), lower = Math.min(i + LANES, rows - LANES);
            twoVectorsOfRows(upper, lower, rows, columns, depth, a, b, bDown, bAcross, c);
        }
    }

    private static void twoVectorsOfRows(
            int upper,
            int lower,
            int rows,
            int columns,
            int depth,
            double[] a,
            double[] b,
            int bDown,
            int bAcross,
            double[] c) {
        for (int j0 = 0, last = columns - 1; j0 <= last; j0 += 4) {
            int j1 = Math.min(j0 + 1, last), j2 = Math.min(j0 + 2, last), j3 = Math.min(j0 + 3, last);
            int b0 = j0 * bAcross, b1 = j1 * bAcross, b2 = j2 * bAcross, b3 = j3 * bAcross;
            DoubleVector u0 = broadcast(SPECIES, 0), u1 = u0, u2 = u0, u3 = u0, l0 = u0, l1 = u0, l2 = u0, l3 = u0;
            for (int p = 0; p < depth; p++) {
                int aAt = p * rows, bAt = p * bDown;
                DoubleVector top = fromArray(SPECIES, a, aAt + upper), bottom = fromArray(SPECIES, a, aAt + lower);
                DoubleVector factor = broadcast(SPECIES, b[bAt + b0]);
                u0 = factor.fma(top, u0);
                l0 = factor.fma(bottom, l0);
                factor = broadcast(SPECIES, b[bAt + b1]);
                u1 = factor.fma(top, u1);
                l1 = factor.fma(bottom, l1);
                factor = broadcast(SPECIES, b[bAt + b2]);
                u2 = factor.fma(top, u2);
                l2 = factor.fma(bottom, l2);
                factor = broadcast(SPECIES, b[bAt + b3]);
                u3 = factor.fma(top, u3);
                l3 = factor.fma(bottom, l3);
            }
            u0.intoArray(c, j0 * rows + upper);
            l0.intoArray(c, j0 * rows + lower);
            u1.intoArray(c, j1 * rows + upper);
            l1.intoArray(c, j1 * rows + lower);
            u2.intoArray(c, j2 * rows + upper);
            l2.intoArray(c, j2 * rows + lower);
            u3.intoArray(c, j3 * rows + upper);
            l3.intoArray(c, j3 * rows + lower);
        }
    }
}
