package org.covsketch.simd;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static org.covsketch.simd.Lanes.LANES;
import static org.covsketch.simd.Lanes.SPECIES;
import static org.covsketch.simd.ScalarFourierLoops.COS_FIFTH;
import static org.covsketch.simd.ScalarFourierLoops.COS_TWO_FIFTHS;
import static org.covsketch.simd.ScalarFourierLoops.SIN_FIFTH;
import static org.covsketch.simd.ScalarFourierLoops.SIN_THIRD;
import static org.covsketch.simd.ScalarFourierLoops.SIN_TWO_FIFTHS;

import jdk.incubator.vector.DoubleVector;

/**
 * The butterflies of {@link ScalarFourierLoops}, along the runs. A block's twiddle factors stay in registers, and no
 * lane meets another. They share no helpers, since one that C2 declined to inline would box its vectors.
 */
final class PanamaFourierLoops implements FourierLoops {
    @Override
    public void pass(int radix, double[] z, int gap, int run, double[] w, int first, int end) {
        int whole = SPECIES.loopBound(run);
        if (whole > 0) {
            switch (radix) {
                case 2 -> radix2(z, gap, run, w, first, end, whole);
                case 3 -> radix3(z, gap, run, w, first, end, whole);
                case 4 -> radix4(z, gap, run, w, first, end, whole);
                default -> radix5(z, gap, run, w, first, end, whole);
            }
        }
        ScalarFourierLoops.pass(radix, z, gap, run, w, first, end, whole);
    }

    private static void radix2(double[] z, int gap, int run, double[] w, int first, int end, int whole) {
        for (int block = first; block < end; block++) {
            int start = 2 * run * block, t = 2 * block;
            DoubleVector c1 = broadcast(SPECIES, w[t]), s1 = broadcast(SPECIES, w[t + 1]);
            for (int i = start; i < start + whole; i += LANES) {
                int j = i + gap;
                DoubleVector r0 = fromArray(SPECIES, z, i), i0 = fromArray(SPECIES, z, j);
                DoubleVector x1 = fromArray(SPECIES, z, i + run), y1 = fromArray(SPECIES, z, j + run);
                DoubleVector r1 = x1.mul(c1).sub(y1.mul(s1)), i1 = x1.fma(s1, y1.mul(c1));
                r0.add(r1).intoArray(z, i);
                i0.add(i1).intoArray(z, j);
                r0.sub(r1).intoArray(z, i + run);
                i0.sub(i1).intoArray(z, j + run);
            }
        }
    }

    private static void radix3(double[] z, int gap, int run, double[] w, int first, int end, int whole) {
        for (int block = first; block < end; block++) {
            int start = 3 * run * block, t = 4 * block;
            DoubleVector c1 = broadcast(SPECIES, w[t]), s1 = broadcast(SPECIES, w[t + 1]);
            DoubleVector c2 = broadcast(SPECIES, w[t + 2]), s2 = broadcast(SPECIES, w[t + 3]);
            for (int i = start; i < start + whole; i += LANES) {
                int j = i + gap;
                DoubleVector r0 = fromArray(SPECIES, z, i), i0 = fromArray(SPECIES, z, j);
                DoubleVector x1 = fromArray(SPECIES, z, i + run), y1 = fromArray(SPECIES, z, j + run);
                DoubleVector x2 = fromArray(SPECIES, z, i + 2 * run), y2 = fromArray(SPECIES, z, j + 2 * run);
                DoubleVector r1 = x1.mul(c1).sub(y1.mul(s1)), i1 = x1.fma(s1, y1.mul(c1));
                DoubleVector r2 = x2.mul(c2).sub(y2.mul(s2)), i2 = x2.fma(s2, y2.mul(c2));
                DoubleVector sumR = r1.add(r2), sumI = i1.add(i2);
                DoubleVector evenR = r0.sub(sumR.mul(0.5)), evenI = i0.sub(sumI.mul(0.5));
                DoubleVector oddR = r1.sub(r2).mul(SIN_THIRD), oddI = i1.sub(i2).mul(SIN_THIRD);
                r0.add(sumR).intoArray(z, i);
                i0.add(sumI).intoArray(z, j);
                evenR.add(oddI).intoArray(z, i + run);
                evenI.sub(oddR).intoArray(z, j + run);
                evenR.sub(oddI).intoArray(z, i + 2 * run);
                evenI.add(oddR).intoArray(z, j + 2 * run);
            }
        }
    }

    private static void radix4(double[] z, int gap, int run, double[] w, int first, int end, int whole) {
        for (int block = first; block < end; block++) {
            int start = 4 * run * block, t = 6 * block;
            DoubleVector c1 = broadcast(SPECIES, w[t]), s1 = broadcast(SPECIES, w[t + 1]);
            DoubleVector c2 = broadcast(SPECIES, w[t + 2]), s2 = broadcast(SPECIES, w[t + 3]);
            DoubleVector c3 = broadcast(SPECIES, w[t + 4]), s3 = broadcast(SPECIES, w[t + 5]);
            for (int i = start; i < start + whole; i += LANES) {
                int j = i + gap;
                DoubleVector r0 = fromArray(SPECIES, z, i), i0 = fromArray(SPECIES, z, j);
                DoubleVector x1 = fromArray(SPECIES, z, i + run), y1 = fromArray(SPECIES, z, j + run);
                DoubleVector x2 = fromArray(SPECIES, z, i + 2 * run), y2 = fromArray(SPECIES, z, j + 2 * run);
                DoubleVector x3 = fromArray(SPECIES, z, i + 3 * run), y3 = fromArray(SPECIES, z, j + 3 * run);
                DoubleVector r1 = x1.mul(c1).sub(y1.mul(s1)), i1 = x1.fma(s1, y1.mul(c1));
                DoubleVector r2 = x2.mul(c2).sub(y2.mul(s2)), i2 = x2.fma(s2, y2.mul(c2));
                DoubleVector r3 = x3.mul(c3).sub(y3.mul(s3)), i3 = x3.fma(s3, y3.mul(c3));
                DoubleVector r02 = r0.add(r2), i02 = i0.add(i2), evenR = r0.sub(r2), evenI = i0.sub(i2);
                DoubleVector r13 = r1.add(r3), i13 = i1.add(i3), oddR = r1.sub(r3), oddI = i1.sub(i3);
                r02.add(r13).intoArray(z, i);
                i02.add(i13).intoArray(z, j);
                r02.sub(r13).intoArray(z, i + 2 * run);
                i02.sub(i13).intoArray(z, j + 2 * run);
                evenR.add(oddI).intoArray(z, i + run);
                evenI.sub(oddR).intoArray(z, j + run);
                evenR.sub(oddI).intoArray(z, i + 3 * run);
                evenI.add(oddR).intoArray(z, j + 3 * run);
            }
        }
    }

    private static void radix5(double[] z, int gap, int run, double[] w, int first, int end, int whole) {
        DoubleVector cos1 = broadcast(SPECIES, COS_FIFTH), cos2 = broadcast(SPECIES, COS_TWO_FIFTHS);
        DoubleVector sin1 = broadcast(SPECIES, SIN_FIFTH),
                sin2 = broadcast(SPECIES, SIN_TWO_FIFTHS),
                minusSin1 = broadcast(SPECIES, -SIN_FIFTH);
        for (int block = first; block < end; block++) {
            int start = 5 * run * block, t = 8 * block;
            DoubleVector c1 = broadcast(SPECIES, w[t]), s1 = broadcast(SPECIES, w[t + 1]);
            DoubleVector c2 = broadcast(SPECIES, w[t + 2]), s2 = broadcast(SPECIES, w[t + 3]);
            DoubleVector c3 = broadcast(SPECIES, w[t + 4]), s3 = broadcast(SPECIES, w[t + 5]);
            DoubleVector c4 = broadcast(SPECIES, w[t + 6]), s4 = broadcast(SPECIES, w[t + 7]);
            for (int i = start; i < start + whole; i += LANES) {
                int j = i + gap;
                DoubleVector r0 = fromArray(SPECIES, z, i), i0 = fromArray(SPECIES, z, j);
                DoubleVector x1 = fromArray(SPECIES, z, i + run), y1 = fromArray(SPECIES, z, j + run);
                DoubleVector x2 = fromArray(SPECIES, z, i + 2 * run), y2 = fromArray(SPECIES, z, j + 2 * run);
                DoubleVector x3 = fromArray(SPECIES, z, i + 3 * run), y3 = fromArray(SPECIES, z, j + 3 * run);
                DoubleVector x4 = fromArray(SPECIES, z, i + 4 * run), y4 = fromArray(SPECIES, z, j + 4 * run);
                DoubleVector r1 = x1.mul(c1).sub(y1.mul(s1)), i1 = x1.fma(s1, y1.mul(c1));
                DoubleVector r2 = x2.mul(c2).sub(y2.mul(s2)), i2 = x2.fma(s2, y2.mul(c2));
                DoubleVector r3 = x3.mul(c3).sub(y3.mul(s3)), i3 = x3.fma(s3, y3.mul(c3));
                DoubleVector r4 = x4.mul(c4).sub(y4.mul(s4)), i4 = x4.fma(s4, y4.mul(c4));
                DoubleVector r14 = r1.add(r4), i14 = i1.add(i4), outerR = r1.sub(r4), outerI = i1.sub(i4);
                DoubleVector r23 = r2.add(r3), i23 = i2.add(i3), innerR = r2.sub(r3), innerI = i2.sub(i3);
                r0.add(r14).add(r23).intoArray(z, i);
                i0.add(i14).add(i23).intoArray(z, j);
                DoubleVector evenR = r23.fma(cos2, r14.fma(cos1, r0)), oddR = outerR.fma(sin1, innerR.mul(sin2));
                DoubleVector evenI = i23.fma(cos2, i14.fma(cos1, i0)), oddI = outerI.fma(sin1, innerI.mul(sin2));
                evenR.add(oddI).intoArray(z, i + run);
                evenI.sub(oddR).intoArray(z, j + run);
                evenR.sub(oddI).intoArray(z, i + 4 * run);
                evenI.add(oddR).intoArray(z, j + 4 * run);
                evenR = r23.fma(cos1, r14.fma(cos2, r0));
                evenI = i23.fma(cos1, i14.fma(cos2, i0));
                oddR = outerR.fma(sin2, innerR.mul(minusSin1));
                oddI = outerI.fma(sin2, innerI.mul(minusSin1));
                evenR.add(oddI).intoArray(z, i + 2 * run);
                evenI.sub(oddR).intoArray(z, j + 2 * run);
                evenR.sub(oddI).intoArray(z, i + 3 * run);
                evenI.add(oddR).intoArray(z, j + 3 * run);
            }
        }
    }
}
