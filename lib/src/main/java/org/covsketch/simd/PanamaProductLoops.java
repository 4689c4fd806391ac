package org.covsketch.simd;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE_UNALIGNED;
import static org.covsketch.simd.Lanes.LANES;
import static org.covsketch.simd.Lanes.SPECIES;
import static org.covsketch.simd.Lanes.load;
import static org.covsketch.simd.Lanes.splat;

import java.lang.foreign.MemorySegment;
import java.nio.ByteOrder;
import jdk.incubator.vector.DoubleVector;

/** The accumulators are written out one by one because only local variables stay in registers. */
final class PanamaProductLoops implements ProductLoops {
    private static final ByteOrder ORDER = ByteOrder.nativeOrder();
    private static final long VECTOR = SPECIES.vectorByteSize();
    private static final boolean HAS_32_REGISTERS = LANES >= 8 || "aarch64".equals(System.getProperty("os.arch"));

    @Override
    public int mr() {
        return (HAS_32_REGISTERS ? 4 : 2) * LANES;
    }

    @Override
    public void packRuns(
            double[] source, int at, int stride, int width, int depth, MemorySegment sliver, long sliverAt) {
        int i = 0;
        for (; i <= width - LANES; i += LANES) {
            for (int p = 0; p < depth; p++) {
                load(source, at + i + p * stride).intoMemorySegment(sliver, sliverAt + 8L * (i + p * width), ORDER);
            }
        }
        for (; i < width; i++) {
            for (int p = 0; p < depth; p++) {
                sliver.set(JAVA_DOUBLE_UNALIGNED, sliverAt + 8L * (i + p * width), source[at + i + p * stride]);
            }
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
        if (HAS_32_REGISTERS) {
            fourBySix(depth, a, aAt, b, bAt, alpha, c, cAt, stride);
        } else {
            twoBySix(depth, a, aAt, b, bAt, alpha, c, cAt, stride);
        }
    }

    @Override
    public void dots(double[] x, int fourAt, int threeAt, int xStride, int length, double[] sums) {
        DoubleVector zero = splat(0);
        DoubleVector s00 = zero, s01 = zero, s02 = zero;
        DoubleVector s10 = zero, s11 = zero, s12 = zero;
        DoubleVector s20 = zero, s21 = zero, s22 = zero;
        DoubleVector s30 = zero, s31 = zero, s32 = zero;
        for (int p = 0; p < length; p += LANES) {
            DoubleVector y0 = load(x, threeAt + p);
            DoubleVector y1 = load(x, threeAt + xStride + p);
            DoubleVector y2 = load(x, threeAt + 2 * xStride + p);
            DoubleVector x0 = load(x, fourAt + p);
            s00 = x0.fma(y0, s00);
            s01 = x0.fma(y1, s01);
            s02 = x0.fma(y2, s02);
            DoubleVector x1 = load(x, fourAt + xStride + p);
            s10 = x1.fma(y0, s10);
            s11 = x1.fma(y1, s11);
            s12 = x1.fma(y2, s12);
            DoubleVector x2 = load(x, fourAt + 2 * xStride + p);
            s20 = x2.fma(y0, s20);
            s21 = x2.fma(y1, s21);
            s22 = x2.fma(y2, s22);
            DoubleVector x3 = load(x, fourAt + 3 * xStride + p);
            s30 = x3.fma(y0, s30);
            s31 = x3.fma(y1, s31);
            s32 = x3.fma(y2, s32);
        }
        s00.intoArray(sums, 0);
        s10.intoArray(sums, LANES);
        s20.intoArray(sums, 2 * LANES);
        s30.intoArray(sums, 3 * LANES);
        s01.intoArray(sums, 4 * LANES);
        s11.intoArray(sums, 5 * LANES);
        s21.intoArray(sums, 6 * LANES);
        s31.intoArray(sums, 7 * LANES);
        s02.intoArray(sums, 8 * LANES);
        s12.intoArray(sums, 9 * LANES);
        s22.intoArray(sums, 10 * LANES);
        s32.intoArray(sums, 11 * LANES);
        for (int i = 0; i < 12; i++) {
            double sum = 0;
            for (int lane = 0; lane < LANES; lane++) {
                sum += sums[i * LANES + lane];
            }
            sums[i] = sum;
        }
    }

    @Override
    public void eliminate(double[] a, int stride, int j, int rows) {
        for (int i = j & -LANES; i < rows; i += LANES) {
            DoubleVector sum = splat(0);
            for (int column = 0; column < j * stride; column += stride) {
                sum = load(a, column + i).fma(splat(a[column + j]), sum);
            }
            load(a, j * stride + i).sub(sum).intoArray(a, j * stride + i);
        }
    }

    /** Twelve accumulators and three operands fill the 16 registers of SSE and AVX2. */
    private static void twoBySix(
            int depth,
            MemorySegment a,
            long aAt,
            MemorySegment b,
            long bAt,
            double alpha,
            double[] c,
            int cAt,
            int stride) {
        DoubleVector zero = splat(0);
        DoubleVector c00 = zero, c01 = zero, c02 = zero, c03 = zero, c04 = zero, c05 = zero;
        DoubleVector c10 = zero, c11 = zero, c12 = zero, c13 = zero, c14 = zero, c15 = zero;
        for (long p = 0; p < depth; p++) {
            long column = aAt + p * (2 * VECTOR), row = bAt + p * (NR * 8);
            DoubleVector a0 = vector(a, column), a1 = vector(a, column + VECTOR);
            DoubleVector b0 = entry(b, row);
            c00 = a0.fma(b0, c00);
            c10 = a1.fma(b0, c10);
            DoubleVector b1 = entry(b, row + 8);
            c01 = a0.fma(b1, c01);
            c11 = a1.fma(b1, c11);
            DoubleVector b2 = entry(b, row + 16);
            c02 = a0.fma(b2, c02);
            c12 = a1.fma(b2, c12);
            DoubleVector b3 = entry(b, row + 24);
            c03 = a0.fma(b3, c03);
            c13 = a1.fma(b3, c13);
            DoubleVector b4 = entry(b, row + 32);
            c04 = a0.fma(b4, c04);
            c14 = a1.fma(b4, c14);
            DoubleVector b5 = entry(b, row + 40);
            c05 = a0.fma(b5, c05);
            c15 = a1.fma(b5, c15);
        }
        DoubleVector scale = splat(alpha);
        add(scale, c00, c, cAt);
        add(scale, c10, c, cAt + LANES);
        add(scale, c01, c, cAt + stride);
        add(scale, c11, c, cAt + stride + LANES);
        add(scale, c02, c, cAt + 2 * stride);
        add(scale, c12, c, cAt + 2 * stride + LANES);
        add(scale, c03, c, cAt + 3 * stride);
        add(scale, c13, c, cAt + 3 * stride + LANES);
        add(scale, c04, c, cAt + 4 * stride);
        add(scale, c14, c, cAt + 4 * stride + LANES);
        add(scale, c05, c, cAt + 5 * stride);
        add(scale, c15, c, cAt + 5 * stride + LANES);
    }

    /** Twenty-four accumulators, for the 32 registers of AVX-512 and NEON. */
    private static void fourBySix(
            int depth,
            MemorySegment a,
            long aAt,
            MemorySegment b,
            long bAt,
            double alpha,
            double[] c,
            int cAt,
            int stride) {
        DoubleVector zero = splat(0);
        DoubleVector c00 = zero, c01 = zero, c02 = zero, c03 = zero, c04 = zero, c05 = zero;
        DoubleVector c10 = zero, c11 = zero, c12 = zero, c13 = zero, c14 = zero, c15 = zero;
        DoubleVector c20 = zero, c21 = zero, c22 = zero, c23 = zero, c24 = zero, c25 = zero;
        DoubleVector c30 = zero, c31 = zero, c32 = zero, c33 = zero, c34 = zero, c35 = zero;
        for (long p = 0; p < depth; p++) {
            long column = aAt + p * (4 * VECTOR), row = bAt + p * (NR * 8);
            DoubleVector a0 = vector(a, column),
                    a1 = vector(a, column + VECTOR),
                    a2 = vector(a, column + 2 * VECTOR),
                    a3 = vector(a, column + 3 * VECTOR);
            DoubleVector b0 = entry(b, row);
            c00 = a0.fma(b0, c00);
            c10 = a1.fma(b0, c10);
            c20 = a2.fma(b0, c20);
            c30 = a3.fma(b0, c30);
            DoubleVector b1 = entry(b, row + 8);
            c01 = a0.fma(b1, c01);
            c11 = a1.fma(b1, c11);
            c21 = a2.fma(b1, c21);
            c31 = a3.fma(b1, c31);
            DoubleVector b2 = entry(b, row + 16);
            c02 = a0.fma(b2, c02);
            c12 = a1.fma(b2, c12);
            c22 = a2.fma(b2, c22);
            c32 = a3.fma(b2, c32);
            DoubleVector b3 = entry(b, row + 24);
            c03 = a0.fma(b3, c03);
            c13 = a1.fma(b3, c13);
            c23 = a2.fma(b3, c23);
            c33 = a3.fma(b3, c33);
            DoubleVector b4 = entry(b, row + 32);
            c04 = a0.fma(b4, c04);
            c14 = a1.fma(b4, c14);
            c24 = a2.fma(b4, c24);
            c34 = a3.fma(b4, c34);
            DoubleVector b5 = entry(b, row + 40);
            c05 = a0.fma(b5, c05);
            c15 = a1.fma(b5, c15);
            c25 = a2.fma(b5, c25);
            c35 = a3.fma(b5, c35);
        }
        DoubleVector scale = splat(alpha);
        add(scale, c00, c, cAt);
        add(scale, c10, c, cAt + LANES);
        add(scale, c20, c, cAt + 2 * LANES);
        add(scale, c30, c, cAt + 3 * LANES);
        add(scale, c01, c, cAt + stride);
        add(scale, c11, c, cAt + stride + LANES);
        add(scale, c21, c, cAt + stride + 2 * LANES);
        add(scale, c31, c, cAt + stride + 3 * LANES);
        add(scale, c02, c, cAt + 2 * stride);
        add(scale, c12, c, cAt + 2 * stride + LANES);
        add(scale, c22, c, cAt + 2 * stride + 2 * LANES);
        add(scale, c32, c, cAt + 2 * stride + 3 * LANES);
        add(scale, c03, c, cAt + 3 * stride);
        add(scale, c13, c, cAt + 3 * stride + LANES);
        add(scale, c23, c, cAt + 3 * stride + 2 * LANES);
        add(scale, c33, c, cAt + 3 * stride + 3 * LANES);
        add(scale, c04, c, cAt + 4 * stride);
        add(scale, c14, c, cAt + 4 * stride + LANES);
        add(scale, c24, c, cAt + 4 * stride + 2 * LANES);
        add(scale, c34, c, cAt + 4 * stride + 3 * LANES);
        add(scale, c05, c, cAt + 5 * stride);
        add(scale, c15, c, cAt + 5 * stride + LANES);
        add(scale, c25, c, cAt + 5 * stride + 2 * LANES);
        add(scale, c35, c, cAt + 5 * stride + 3 * LANES);
    }

    private static DoubleVector vector(MemorySegment sliver, long at) {
        return DoubleVector.fromMemorySegment(SPECIES, sliver, at, ORDER);
    }

    private static DoubleVector entry(MemorySegment sliver, long at) {
        return splat(sliver.get(JAVA_DOUBLE_UNALIGNED, at));
    }

    private static void add(DoubleVector scale, DoubleVector sum, double[] c, int at) {
        sum.mul(scale).add(load(c, at)).intoArray(c, at);
    }
}
