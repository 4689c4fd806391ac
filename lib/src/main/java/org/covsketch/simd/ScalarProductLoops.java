package org.covsketch.simd;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE_UNALIGNED;

import java.lang.foreign.MemorySegment;

final class ScalarProductLoops implements ProductLoops {
    private static final int MR = 2;

    @Override
    public int mr() {
        return MR;
    }

    @Override
    public void packRuns(
            double[] source, int at, int stride, int width, int depth, MemorySegment sliver, long sliverAt) {
        for (int p = 0; p < depth; p++) {
            MemorySegment.copy(source, at + p * stride, sliver, JAVA_DOUBLE, sliverAt + 8L * p * width, width);
        }
    }

    @Override
    public void multiply(
            int depth,
            MemorySegment a,
            long aAt,
            MemorySegment b,
            long bAt,
            double alpha,
            double[] c,
            int cAt,
            int stride) {
        for (int j = 0; j < NR; j += 3) {
            double c00 = 0, c10 = 0, c01 = 0, c11 = 0, c02 = 0, c12 = 0;
            for (long p = 0; p < depth; p++) {
                long column = aAt + 8 * MR * p, row = bAt + 8L * j + 8 * NR * p;
                double a0 = at(a, column), a1 = at(a, column + 8);
                double b0 = at(b, row), b1 = at(b, row + 8), b2 = at(b, row + 16);
                c00 += a0 * b0;
                c10 += a1 * b0;
                c01 += a0 * b1;
                c11 += a1 * b1;
                c02 += a0 * b2;
                c12 += a1 * b2;
            }
            add(alpha, c00, c10, c, cAt + j * stride);
            add(alpha, c01, c11, c, cAt + (j + 1) * stride);
            add(alpha, c02, c12, c, cAt + (j + 2) * stride);
        }
    }

    @Override
    public void dots(double[] x, int fourAt, int threeAt, int xStride, int length, double[] sums) {
        for (int j = 0; j < 3; j++) {
            for (int i = 0; i < 4; i++) {
                sums[i + 4 * j] = ArrayLoops.INSTANCE.dot(x, fourAt + i * xStride, x, threeAt + j * xStride, length);
            }
        }
    }

    @Override
    public void eliminate(double[] a, int stride, int j, int rows) {
        for (int p = 0; p < j; p++) {
            ArrayLoops.INSTANCE.axpy(-a[j + p * stride], a, j + p * stride, a, j + j * stride, rows - j);
        }
    }

    private static double at(MemorySegment sliver, long position) {
        return sliver.get(JAVA_DOUBLE_UNALIGNED, position);
    }

    private static void add(double alpha, double first, double second, double[] c, int at) {
        c[at] += alpha * first;
        c[at + 1] += alpha * second;
    }
}
