package org.covsketch.simd;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE_UNALIGNED;

import java.lang.foreign.MemorySegment;

final class ScalarProductLoops implements ProductLoops {
    private static final int MR = 2;

    @Override
    public int mr() {
        return MR;
    }

    @Override
    public void packA(double[] source, int at, int stride, int slivers, int depth, MemorySegment packed) {
        for (int p = 0; p < depth; p++) {
            for (int i = 0; i < slivers * MR; i++) {
                packed.set(
                        JAVA_DOUBLE_UNALIGNED, 8L * ((i / MR * depth + p) * MR + i % MR), source[at + p * stride + i]);
            }
        }
    }

    @Override
    public void multiply(int depth, MemorySegment a, long aAt, double[] b, int bAt, double[] strip, int at) {
        for (int j = 0; j < NR; j += 3) {
            double c00 = 0, c10 = 0, c01 = 0, c11 = 0, c02 = 0, c12 = 0;
            for (int p = 0; p < depth; p++) {
                long column = aAt + 8L * MR * p;
                int row = bAt + j + B_RUN * p;
                double a0 = a.get(JAVA_DOUBLE_UNALIGNED, column), a1 = a.get(JAVA_DOUBLE_UNALIGNED, column + 8);
                c00 += a0 * b[row];
                c10 += a1 * b[row];
                c01 += a0 * b[row + 1];
                c11 += a1 * b[row + 1];
                c02 += a0 * b[row + 2];
                c12 += a1 * b[row + 2];
            }
            strip[at + j * STRIP] = c00;
            strip[at + j * STRIP + 1] = c10;
            strip[at + (j + 1) * STRIP] = c01;
            strip[at + (j + 1) * STRIP + 1] = c11;
            strip[at + (j + 2) * STRIP] = c02;
            strip[at + (j + 2) * STRIP + 1] = c12;
        }
    }

    @Override
    public void substitute(
            MemorySegment x, long at, long pitch, int rows, double[] corner, int cornerAt, double[] strip) {
        for (int i = 0; i < rows; i++) {
            long first = at + (i / MR) * pitch + 8L * (i % MR);
            for (int j = 0; j < NR; j++) {
                double entry = x.get(JAVA_DOUBLE_UNALIGNED, first + 8L * MR * j) - strip[i + j * STRIP];
                for (int p = 0; p < j; p++) {
                    entry += corner[cornerAt + p * B_RUN + j] * x.get(JAVA_DOUBLE_UNALIGNED, first + 8L * MR * p);
                }
                x.set(JAVA_DOUBLE_UNALIGNED, first + 8L * MR * j, entry * corner[cornerAt + j * B_RUN + j]);
            }
        }
    }

    @Override
    public void unpackA(MemorySegment packed, int slivers, int depth, double[] target, int at, int stride) {
        for (int p = 0; p < depth; p++) {
            for (int i = 0; i < slivers * MR; i++) {
                target[at + p * stride + i] =
                        packed.get(JAVA_DOUBLE_UNALIGNED, 8L * ((i / MR * depth + p) * MR + i % MR));
            }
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
    public void eliminateFour(double[] a, int stride, int j, int rows) {
        for (int column = j; column < Math.min(rows, j + 4); column++) {
            subtractColumns(a, stride, 0, j, column, rows);
        }
    }

    @Override
    public void finishColumn(double[] a, int stride, int j, int rows, double scale) {
        subtractColumns(a, stride, j & ~3, j, j, rows);
        ArrayLoops.INSTANCE.scale(scale, a, j + j * stride, a, j + j * stride, rows - j);
    }

    private static void subtractColumns(double[] a, int stride, int first, int end, int j, int rows) {
        for (int p = first; p < end; p++) {
            ArrayLoops.INSTANCE.axpy(-a[j + p * stride], a, j + p * stride, a, j + j * stride, rows - j);
        }
    }
}
