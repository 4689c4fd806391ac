package org.covsketch.simd;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE_UNALIGNED;
import static org.covsketch.simd.Twins.LANES;
import static org.covsketch.simd.Twins.fma;

import java.lang.foreign.MemorySegment;

final class ScalarProductLoops implements ProductLoops {
    /** Four vectors where there are 32 registers, and otherwise two. */
    static final int MR =
            (LANES >= 8 || (LANES > 1 && "aarch64".equals(System.getProperty("os.arch"))) ? 4 : 2) * LANES;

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
        for (int i = 0; i < MR; i += 2) {
            for (int j = 0; j < NR; j += 3) {
                twoByThree(depth, a, aAt + 8L * i, b, bAt + j, strip, at + i + j * STRIP);
            }
        }
    }

    private static void twoByThree(int depth, MemorySegment a, long aAt, double[] b, int bAt, double[] strip, int at) {
        double c00 = 0, c10 = 0, c01 = 0, c11 = 0, c02 = 0, c12 = 0;
        for (int p = 0; p < depth; p++) {
            long column = aAt + 8L * MR * p;
            int row = bAt + B_RUN * p;
            double a0 = a.get(JAVA_DOUBLE_UNALIGNED, column), a1 = a.get(JAVA_DOUBLE_UNALIGNED, column + 8);
            c00 = fma(a0, b[row], c00);
            c10 = fma(a1, b[row], c10);
            c01 = fma(a0, b[row + 1], c01);
            c11 = fma(a1, b[row + 1], c11);
            c02 = fma(a0, b[row + 2], c02);
            c12 = fma(a1, b[row + 2], c12);
        }
        strip[at] = c00;
        strip[at + 1] = c10;
        strip[at + STRIP] = c01;
        strip[at + STRIP + 1] = c11;
        strip[at + 2 * STRIP] = c02;
        strip[at + 2 * STRIP + 1] = c12;
    }

    @Override
    public void substitute(
            MemorySegment x, long at, long pitch, int rows, double[] corner, int cornerAt, double[] strip) {
        for (int i = 0; i < rows; i++) {
            long first = at + (i / MR) * pitch + 8L * (i % MR);
            for (int j = 0; j < NR; j++) {
                double entry = x.get(JAVA_DOUBLE_UNALIGNED, first + 8L * MR * j) - strip[i + j * STRIP];
                for (int p = 0; p < j; p++) {
                    entry = fma(
                            x.get(JAVA_DOUBLE_UNALIGNED, first + 8L * MR * p), corner[cornerAt + p * B_RUN + j], entry);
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
            double t0 = 0, t1 = 0, t2 = 0, t3 = 0;
            for (int lane = 0; lane < LANES; lane++) {
                double s0 = 0, s1 = 0, s2 = 0, s3 = 0;
                for (int p = lane; p < length; p += LANES) {
                    double y = x[threeAt + j * xStride + p];
                    s0 = fma(x[fourAt + p], y, s0);
                    s1 = fma(x[fourAt + xStride + p], y, s1);
                    s2 = fma(x[fourAt + 2 * xStride + p], y, s2);
                    s3 = fma(x[fourAt + 3 * xStride + p], y, s3);
                }
                t0 += s0;
                t1 += s1;
                t2 += s2;
                t3 += s3;
            }
            sums[4 * j] = t0;
            sums[4 * j + 1] = t1;
            sums[4 * j + 2] = t2;
            sums[4 * j + 3] = t3;
        }
    }

    @Override
    public void eliminateFour(double[] a, int stride, int j, int rows) {
        for (int i = j; i < rows; i++) {
            double s0 = 0, s1 = 0, s2 = 0, s3 = 0;
            for (int column = 0; column < j * stride; column += stride) {
                double entry = a[column + i];
                s0 = fma(a[column + j], entry, s0);
                s1 = fma(a[column + j + 1], entry, s1);
                s2 = fma(a[column + j + 2], entry, s2);
                s3 = fma(a[column + j + 3], entry, s3);
            }
            a[j * stride + i] -= s0;
            a[(j + 1) * stride + i] -= s1;
            a[(j + 2) * stride + i] -= s2;
            a[(j + 3) * stride + i] -= s3;
        }
    }

    @Override
    public void finishColumn(double[] a, int stride, int j, int rows, double scale) {
        for (int i = j; i < rows; i++) {
            double entry = a[j * stride + i];
            for (int p = j & ~3; p < j; p++) {
                entry = fma(a[p * stride + i], -a[p * stride + j], entry);
            }
            a[j * stride + i] = entry * scale;
        }
    }
}
