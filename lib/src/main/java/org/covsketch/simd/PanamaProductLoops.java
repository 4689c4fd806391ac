package org.covsketch.simd;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.DoubleVector.fromMemorySegment;
import static org.covsketch.simd.Lanes.LANES;
import static org.covsketch.simd.Lanes.SPECIES;

import java.lang.foreign.MemorySegment;
import java.nio.ByteOrder;
import jdk.incubator.vector.DoubleVector;

/** The accumulators are written out one by one because only local variables stay in registers. */
final class PanamaProductLoops extends Drilled implements ProductLoops {
    private static final ByteOrder ORDER = ByteOrder.nativeOrder();
    private static final long VECTOR = SPECIES.vectorByteSize();

    /**
     * A cast to this tells C2 what kind of segment it has. It would otherwise go by a profile that the whole JVM shares,
     * and where that is thin or mixed, make two virtual calls for every load.
     */
    private static final Class<? extends MemorySegment> OFF_HEAP = MemorySegment.NULL.getClass();

    private static final int MR = ScalarProductLoops.MR;
    private static final boolean HAS_32_REGISTERS = MR == 4 * LANES;

    /** The lanes, hidden from C2, which would unroll a loop of constant step and then spill its sums. */
    private final int step = LANES;

    @Override
    public int mr() {
        return MR;
    }

    @Override
    public void packA(double[] source, int at, int stride, int slivers, int depth, MemorySegment target) {
        if (idle) {
            return;
        }
        MemorySegment packed = OFF_HEAP.cast(target);
        long run = 8L * MR, sliver = run * depth;
        for (int p = 0; p < depth; p++) {
            for (int s = 0, from = at + p * stride; s < slivers; s++, from += MR) {
                long to = s * sliver + p * run;
                fromArray(SPECIES, source, from).intoMemorySegment(packed, to, ORDER);
                fromArray(SPECIES, source, from + LANES).intoMemorySegment(packed, to + VECTOR, ORDER);
                if (HAS_32_REGISTERS) {
                    fromArray(SPECIES, source, from + 2 * LANES).intoMemorySegment(packed, to + 2 * VECTOR, ORDER);
                    fromArray(SPECIES, source, from + 3 * LANES).intoMemorySegment(packed, to + 3 * VECTOR, ORDER);
                }
            }
        }
    }

    @Override
    public void multiply(int depth, MemorySegment a, long aAt, double[] b, int bAt, double[] strip, int at) {
        if (HAS_32_REGISTERS) {
            fourBySix(depth, a, aAt, b, bAt, strip, at);
        } else {
            twoBySix(depth, a, aAt, b, bAt, strip, at);
        }
    }

    @Override
    public void substitute(MemorySegment packed, long at, long pitch, int rows, double[] l, int c, double[] strip) {
        if (idle) {
            return;
        }
        MemorySegment x = OFF_HEAP.cast(packed);
        long run = 8L * MR;
        for (int i = 0; i < rows; i += step) {
            long first = at + (i / MR) * pitch + 8L * (i % MR);
            DoubleVector x0 = fromMemorySegment(SPECIES, x, first, ORDER).sub(fromArray(SPECIES, strip, i));
            DoubleVector x1 =
                    fromMemorySegment(SPECIES, x, first + run, ORDER).sub(fromArray(SPECIES, strip, i + STRIP));
            DoubleVector x2 =
                    fromMemorySegment(SPECIES, x, first + 2 * run, ORDER).sub(fromArray(SPECIES, strip, i + 2 * STRIP));
            DoubleVector x3 =
                    fromMemorySegment(SPECIES, x, first + 3 * run, ORDER).sub(fromArray(SPECIES, strip, i + 3 * STRIP));
            DoubleVector x4 =
                    fromMemorySegment(SPECIES, x, first + 4 * run, ORDER).sub(fromArray(SPECIES, strip, i + 4 * STRIP));
            DoubleVector x5 =
                    fromMemorySegment(SPECIES, x, first + 5 * run, ORDER).sub(fromArray(SPECIES, strip, i + 5 * STRIP));

            x0 = x0.mul(l[c]);
            x1 = x0.fma(broadcast(SPECIES, l[c + 1]), x1);
            x2 = x0.fma(broadcast(SPECIES, l[c + 2]), x2);
            x3 = x0.fma(broadcast(SPECIES, l[c + 3]), x3);
            x4 = x0.fma(broadcast(SPECIES, l[c + 4]), x4);
            x5 = x0.fma(broadcast(SPECIES, l[c + 5]), x5);
            x1 = x1.mul(l[c + B_RUN + 1]);
            x2 = x1.fma(broadcast(SPECIES, l[c + B_RUN + 2]), x2);
            x3 = x1.fma(broadcast(SPECIES, l[c + B_RUN + 3]), x3);
            x4 = x1.fma(broadcast(SPECIES, l[c + B_RUN + 4]), x4);
            x5 = x1.fma(broadcast(SPECIES, l[c + B_RUN + 5]), x5);
            x2 = x2.mul(l[c + 2 * B_RUN + 2]);
            x3 = x2.fma(broadcast(SPECIES, l[c + 2 * B_RUN + 3]), x3);
            x4 = x2.fma(broadcast(SPECIES, l[c + 2 * B_RUN + 4]), x4);
            x5 = x2.fma(broadcast(SPECIES, l[c + 2 * B_RUN + 5]), x5);
            x3 = x3.mul(l[c + 3 * B_RUN + 3]);
            x4 = x3.fma(broadcast(SPECIES, l[c + 3 * B_RUN + 4]), x4);
            x5 = x3.fma(broadcast(SPECIES, l[c + 3 * B_RUN + 5]), x5);
            x4 = x4.mul(l[c + 4 * B_RUN + 4]);
            x5 = x4.fma(broadcast(SPECIES, l[c + 4 * B_RUN + 5]), x5);
            x5 = x5.mul(l[c + 5 * B_RUN + 5]);

            x0.intoMemorySegment(x, first, ORDER);
            x1.intoMemorySegment(x, first + run, ORDER);
            x2.intoMemorySegment(x, first + 2 * run, ORDER);
            x3.intoMemorySegment(x, first + 3 * run, ORDER);
            x4.intoMemorySegment(x, first + 4 * run, ORDER);
            x5.intoMemorySegment(x, first + 5 * run, ORDER);
        }
    }

    @Override
    public void unpackA(MemorySegment source, int slivers, int depth, double[] target, int at, int stride) {
        if (idle) {
            return;
        }
        MemorySegment packed = OFF_HEAP.cast(source);
        long run = 8L * MR, sliver = run * depth;
        for (int p = 0; p < depth; p++) {
            for (int s = 0, to = at + p * stride; s < slivers; s++, to += MR) {
                long from = s * sliver + p * run;
                fromMemorySegment(SPECIES, packed, from, ORDER).intoArray(target, to);
                fromMemorySegment(SPECIES, packed, from + VECTOR, ORDER).intoArray(target, to + LANES);
                if (HAS_32_REGISTERS) {
                    fromMemorySegment(SPECIES, packed, from + 2 * VECTOR, ORDER).intoArray(target, to + 2 * LANES);
                    fromMemorySegment(SPECIES, packed, from + 3 * VECTOR, ORDER).intoArray(target, to + 3 * LANES);
                }
            }
        }
    }

    @Override
    public void dots(double[] x, int fourAt, int threeAt, int xStride, int length, double[] sums) {
        if (idle) {
            return;
        }
        DoubleVector zero = broadcast(SPECIES, 0);
        DoubleVector s00 = zero, s01 = zero, s02 = zero;
        DoubleVector s10 = zero, s11 = zero, s12 = zero;
        DoubleVector s20 = zero, s21 = zero, s22 = zero;
        DoubleVector s30 = zero, s31 = zero, s32 = zero;
        for (int p = 0; p < length; p += step) {
            DoubleVector y0 = fromArray(SPECIES, x, threeAt + p);
            DoubleVector y1 = fromArray(SPECIES, x, threeAt + xStride + p);
            DoubleVector y2 = fromArray(SPECIES, x, threeAt + 2 * xStride + p);
            DoubleVector x0 = fromArray(SPECIES, x, fourAt + p);
            s00 = x0.fma(y0, s00);
            s01 = x0.fma(y1, s01);
            s02 = x0.fma(y2, s02);
            DoubleVector x1 = fromArray(SPECIES, x, fourAt + xStride + p);
            s10 = x1.fma(y0, s10);
            s11 = x1.fma(y1, s11);
            s12 = x1.fma(y2, s12);
            DoubleVector x2 = fromArray(SPECIES, x, fourAt + 2 * xStride + p);
            s20 = x2.fma(y0, s20);
            s21 = x2.fma(y1, s21);
            s22 = x2.fma(y2, s22);
            DoubleVector x3 = fromArray(SPECIES, x, fourAt + 3 * xStride + p);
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
    public void eliminateFour(double[] a, int stride, int j, int rows) {
        if (idle) {
            return;
        }
        for (int i = j & -LANES; i < rows; i += 2 * step) {
            DoubleVector zero = broadcast(SPECIES, 0);
            DoubleVector s00 = zero, s01 = zero, s02 = zero, s03 = zero, s10 = zero, s11 = zero, s12 = zero, s13 = zero;
            for (int p = 0, column = 0; p < j; p++, column += stride) {
                DoubleVector a0 = fromArray(SPECIES, a, column + i), a1 = fromArray(SPECIES, a, column + i + LANES);
                DoubleVector b0 = broadcast(SPECIES, a[column + j]);
                s00 = b0.fma(a0, s00);
                s10 = b0.fma(a1, s10);
                DoubleVector b1 = broadcast(SPECIES, a[column + j + 1]);
                s01 = b1.fma(a0, s01);
                s11 = b1.fma(a1, s11);
                DoubleVector b2 = broadcast(SPECIES, a[column + j + 2]);
                s02 = b2.fma(a0, s02);
                s12 = b2.fma(a1, s12);
                DoubleVector b3 = broadcast(SPECIES, a[column + j + 3]);
                s03 = b3.fma(a0, s03);
                s13 = b3.fma(a1, s13);
            }
            int at0 = j * stride + i, at1 = at0 + stride, at2 = at1 + stride, at3 = at2 + stride;
            fromArray(SPECIES, a, at0).sub(s00).intoArray(a, at0);
            fromArray(SPECIES, a, at0 + LANES).sub(s10).intoArray(a, at0 + LANES);
            fromArray(SPECIES, a, at1).sub(s01).intoArray(a, at1);
            fromArray(SPECIES, a, at1 + LANES).sub(s11).intoArray(a, at1 + LANES);
            fromArray(SPECIES, a, at2).sub(s02).intoArray(a, at2);
            fromArray(SPECIES, a, at2 + LANES).sub(s12).intoArray(a, at2 + LANES);
            fromArray(SPECIES, a, at3).sub(s03).intoArray(a, at3);
            fromArray(SPECIES, a, at3 + LANES).sub(s13).intoArray(a, at3 + LANES);
        }
    }

    @Override
    public void finishColumn(double[] a, int stride, int j, int rows, double scale) {
        if (idle) {
            return;
        }
        for (int i = j & -LANES; i < rows; i += step) {
            DoubleVector entries = fromArray(SPECIES, a, j * stride + i);
            for (int p = j & ~3; p < j; p++) {
                entries = fromArray(SPECIES, a, p * stride + i).fma(broadcast(SPECIES, -a[p * stride + j]), entries);
            }
            entries.mul(scale).intoArray(a, j * stride + i);
        }
    }

    /**
     * Twelve accumulators and four operands fill the 16 registers of SSE and AVX2. C2 finds that fit only with the
     * operands in this order, and a spill halves the speed: run {@code bin/bench products} after any change.
     */
    private void twoBySix(int depth, MemorySegment packed, long aAt, double[] b, int bAt, double[] strip, int at) {
        if (idle) {
            return;
        }
        MemorySegment a = OFF_HEAP.cast(packed);
        DoubleVector zero = broadcast(SPECIES, 0);
        DoubleVector c00 = zero, c01 = zero, c02 = zero, c03 = zero, c04 = zero, c05 = zero;
        DoubleVector c10 = zero, c11 = zero, c12 = zero, c13 = zero, c14 = zero, c15 = zero;
        for (int p = 0; p < depth; p++) {
            long column = aAt + p * (2 * VECTOR);
            int row = bAt + p * B_RUN;
            DoubleVector a0 = fromMemorySegment(SPECIES, a, column, ORDER);
            DoubleVector a1 = fromMemorySegment(SPECIES, a, column + VECTOR, ORDER);
            DoubleVector b0 = broadcast(SPECIES, b[row]);
            c00 = b0.fma(a0, c00);
            c10 = b0.fma(a1, c10);
            DoubleVector b1 = broadcast(SPECIES, b[row + 1]);
            c01 = b1.fma(a0, c01);
            c11 = b1.fma(a1, c11);
            DoubleVector b2 = broadcast(SPECIES, b[row + 2]);
            c02 = b2.fma(a0, c02);
            c12 = b2.fma(a1, c12);
            DoubleVector b3 = broadcast(SPECIES, b[row + 3]);
            c03 = b3.fma(a0, c03);
            c13 = b3.fma(a1, c13);
            DoubleVector b4 = broadcast(SPECIES, b[row + 4]);
            c04 = b4.fma(a0, c04);
            c14 = b4.fma(a1, c14);
            DoubleVector b5 = broadcast(SPECIES, b[row + 5]);
            c05 = b5.fma(a0, c05);
            c15 = b5.fma(a1, c15);
        }
        c00.intoArray(strip, at);
        c10.intoArray(strip, at + LANES);
        c01.intoArray(strip, at + STRIP);
        c11.intoArray(strip, at + STRIP + LANES);
        c02.intoArray(strip, at + 2 * STRIP);
        c12.intoArray(strip, at + 2 * STRIP + LANES);
        c03.intoArray(strip, at + 3 * STRIP);
        c13.intoArray(strip, at + 3 * STRIP + LANES);
        c04.intoArray(strip, at + 4 * STRIP);
        c14.intoArray(strip, at + 4 * STRIP + LANES);
        c05.intoArray(strip, at + 5 * STRIP);
        c15.intoArray(strip, at + 5 * STRIP + LANES);
    }

    /** Twenty-four accumulators, for the 32 registers of AVX-512 and NEON. */
    private void fourBySix(int depth, MemorySegment packed, long aAt, double[] b, int bAt, double[] strip, int at) {
        if (idle) {
            return;
        }
        MemorySegment a = OFF_HEAP.cast(packed);
        DoubleVector zero = broadcast(SPECIES, 0);
        DoubleVector c00 = zero, c01 = zero, c02 = zero, c03 = zero, c04 = zero, c05 = zero;
        DoubleVector c10 = zero, c11 = zero, c12 = zero, c13 = zero, c14 = zero, c15 = zero;
        DoubleVector c20 = zero, c21 = zero, c22 = zero, c23 = zero, c24 = zero, c25 = zero;
        DoubleVector c30 = zero, c31 = zero, c32 = zero, c33 = zero, c34 = zero, c35 = zero;
        for (int p = 0; p < depth; p++) {
            long column = aAt + p * (4 * VECTOR);
            int row = bAt + p * B_RUN;
            DoubleVector a0 = fromMemorySegment(SPECIES, a, column, ORDER);
            DoubleVector a1 = fromMemorySegment(SPECIES, a, column + VECTOR, ORDER);
            DoubleVector a2 = fromMemorySegment(SPECIES, a, column + 2 * VECTOR, ORDER);
            DoubleVector a3 = fromMemorySegment(SPECIES, a, column + 3 * VECTOR, ORDER);
            DoubleVector b0 = broadcast(SPECIES, b[row]);
            c00 = b0.fma(a0, c00);
            c10 = b0.fma(a1, c10);
            c20 = b0.fma(a2, c20);
            c30 = b0.fma(a3, c30);
            DoubleVector b1 = broadcast(SPECIES, b[row + 1]);
            c01 = b1.fma(a0, c01);
            c11 = b1.fma(a1, c11);
            c21 = b1.fma(a2, c21);
            c31 = b1.fma(a3, c31);
            DoubleVector b2 = broadcast(SPECIES, b[row + 2]);
            c02 = b2.fma(a0, c02);
            c12 = b2.fma(a1, c12);
            c22 = b2.fma(a2, c22);
            c32 = b2.fma(a3, c32);
            DoubleVector b3 = broadcast(SPECIES, b[row + 3]);
            c03 = b3.fma(a0, c03);
            c13 = b3.fma(a1, c13);
            c23 = b3.fma(a2, c23);
            c33 = b3.fma(a3, c33);
            DoubleVector b4 = broadcast(SPECIES, b[row + 4]);
            c04 = b4.fma(a0, c04);
            c14 = b4.fma(a1, c14);
            c24 = b4.fma(a2, c24);
            c34 = b4.fma(a3, c34);
            DoubleVector b5 = broadcast(SPECIES, b[row + 5]);
            c05 = b5.fma(a0, c05);
            c15 = b5.fma(a1, c15);
            c25 = b5.fma(a2, c25);
            c35 = b5.fma(a3, c35);
        }
        c00.intoArray(strip, at);
        c10.intoArray(strip, at + LANES);
        c20.intoArray(strip, at + 2 * LANES);
        c30.intoArray(strip, at + 3 * LANES);
        c01.intoArray(strip, at + STRIP);
        c11.intoArray(strip, at + STRIP + LANES);
        c21.intoArray(strip, at + STRIP + 2 * LANES);
        c31.intoArray(strip, at + STRIP + 3 * LANES);
        c02.intoArray(strip, at + 2 * STRIP);
        c12.intoArray(strip, at + 2 * STRIP + LANES);
        c22.intoArray(strip, at + 2 * STRIP + 2 * LANES);
        c32.intoArray(strip, at + 2 * STRIP + 3 * LANES);
        c03.intoArray(strip, at + 3 * STRIP);
        c13.intoArray(strip, at + 3 * STRIP + LANES);
        c23.intoArray(strip, at + 3 * STRIP + 2 * LANES);
        c33.intoArray(strip, at + 3 * STRIP + 3 * LANES);
        c04.intoArray(strip, at + 4 * STRIP);
        c14.intoArray(strip, at + 4 * STRIP + LANES);
        c24.intoArray(strip, at + 4 * STRIP + 2 * LANES);
        c34.intoArray(strip, at + 4 * STRIP + 3 * LANES);
        c05.intoArray(strip, at + 5 * STRIP);
        c15.intoArray(strip, at + 5 * STRIP + LANES);
        c25.intoArray(strip, at + 5 * STRIP + 2 * LANES);
        c35.intoArray(strip, at + 5 * STRIP + 3 * LANES);
    }
}
