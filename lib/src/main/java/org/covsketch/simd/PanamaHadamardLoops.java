package org.covsketch.simd;

import static jdk.incubator.vector.DoubleVector.fromArray;
import static org.covsketch.simd.Lanes.LANES;
import static org.covsketch.simd.Lanes.SPECIES;
import static org.covsketch.simd.PanamaFourLaneHadamard.BLOCK;

import java.util.stream.IntStream;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorShuffle;

final class PanamaHadamardLoops implements HadamardLoops {
    private static final HadamardLoops SCALAR = new ScalarHadamardLoops();

    // A stage inside a vector is signs·v + (v with each lane swapped for its partner).
    private static final VectorShuffle<Double> SWAP_1 = partners(1), SWAP_2 = partners(2), SWAP_4 = partners(4);
    private static final DoubleVector SIGNS_1 = signs(1), SIGNS_2 = signs(2), SIGNS_4 = signs(4);

    @Override
    public int begin(double[] x, int at, int size, double scale) {
        if (LANES == 4 && size >= BLOCK) {
            PanamaFourLaneHadamard.firstFive(x, at, size, scale);
            for (int block = at; block < at + size; block += BLOCK) {
                PanamaFourLaneHadamard.nextFour(x, block);
            }
            return BLOCK;
        }
        // C2 has no shuffle of two doubles on x86, and would box the vectors.
        if (LANES < 4 || LANES > 8 || size < 4 * LANES) {
            return SCALAR.begin(x, at, size, scale);
        }
        for (int i = at; i < at + size; i += 4 * LANES) {
            DoubleVector x0 = fromArray(SPECIES, x, i), x1 = fromArray(SPECIES, x, i + LANES);
            DoubleVector x2 = fromArray(SPECIES, x, i + 2 * LANES), x3 = fromArray(SPECIES, x, i + 3 * LANES);
            DoubleVector a = x0.add(x1).mul(scale), b = x0.sub(x1).mul(scale);
            DoubleVector c = x2.add(x3).mul(scale), d = x2.sub(x3).mul(scale);
            x0 = a.add(c);
            x1 = b.add(d);
            x2 = a.sub(c);
            x3 = b.sub(d);
            // Written out, since a helper that C2 declined to inline would box its vectors.
            x0 = x0.fma(SIGNS_1, x0.rearrange(SWAP_1));
            x1 = x1.fma(SIGNS_1, x1.rearrange(SWAP_1));
            x2 = x2.fma(SIGNS_1, x2.rearrange(SWAP_1));
            x3 = x3.fma(SIGNS_1, x3.rearrange(SWAP_1));
            x0 = x0.fma(SIGNS_2, x0.rearrange(SWAP_2));
            x1 = x1.fma(SIGNS_2, x1.rearrange(SWAP_2));
            x2 = x2.fma(SIGNS_2, x2.rearrange(SWAP_2));
            x3 = x3.fma(SIGNS_2, x3.rearrange(SWAP_2));
            if (LANES > 4) {
                x0 = x0.fma(SIGNS_4, x0.rearrange(SWAP_4));
                x1 = x1.fma(SIGNS_4, x1.rearrange(SWAP_4));
                x2 = x2.fma(SIGNS_4, x2.rearrange(SWAP_4));
                x3 = x3.fma(SIGNS_4, x3.rearrange(SWAP_4));
            }
            x0.intoArray(x, i);
            x1.intoArray(x, i + LANES);
            x2.intoArray(x, i + 2 * LANES);
            x3.intoArray(x, i + 3 * LANES);
        }
        return 4 * LANES;
    }

    @Override
    public void pass(int radix, double[] x, int at, int size, int stride) {
        int whole = SPECIES.loopBound(stride);
        switch (radix) {
            case 2 -> radix2(x, at, size, stride, whole);
            case 4 -> radix4(x, at, size, stride, whole);
            default -> radix8(x, at, size, stride, whole);
        }
        if (whole < stride) {
            ScalarHadamardLoops.pass(radix, x, at, size, stride, whole);
        }
    }

    private static void radix2(double[] x, int at, int size, int stride, int whole) {
        for (int block = at; block < at + size; block += 2 * stride) {
            for (int i = block; i < block + whole; i += LANES) {
                DoubleVector x0 = fromArray(SPECIES, x, i), x1 = fromArray(SPECIES, x, i + stride);
                x0.add(x1).intoArray(x, i);
                x0.sub(x1).intoArray(x, i + stride);
            }
        }
    }

    private static void radix4(double[] x, int at, int size, int stride, int whole) {
        for (int block = at; block < at + size; block += 4 * stride) {
            for (int i = block; i < block + whole; i += LANES) {
                DoubleVector x0 = fromArray(SPECIES, x, i), x1 = fromArray(SPECIES, x, i + stride);
                DoubleVector x2 = fromArray(SPECIES, x, i + 2 * stride), x3 = fromArray(SPECIES, x, i + 3 * stride);
                DoubleVector a = x0.add(x1), b = x0.sub(x1), c = x2.add(x3), d = x2.sub(x3);
                a.add(c).intoArray(x, i);
                b.add(d).intoArray(x, i + stride);
                a.sub(c).intoArray(x, i + 2 * stride);
                b.sub(d).intoArray(x, i + 3 * stride);
            }
        }
    }

    private static void radix8(double[] x, int at, int size, int stride, int whole) {
        for (int block = at; block < at + size; block += 8 * stride) {
            for (int i = block; i < block + whole; i += LANES) {
                DoubleVector x0 = fromArray(SPECIES, x, i), x4 = fromArray(SPECIES, x, i + 4 * stride);
                DoubleVector x1 = fromArray(SPECIES, x, i + stride), x5 = fromArray(SPECIES, x, i + 5 * stride);
                DoubleVector x2 = fromArray(SPECIES, x, i + 2 * stride), x6 = fromArray(SPECIES, x, i + 6 * stride);
                DoubleVector x3 = fromArray(SPECIES, x, i + 3 * stride), x7 = fromArray(SPECIES, x, i + 7 * stride);
                DoubleVector s0 = x0.add(x4), s1 = x1.add(x5), s2 = x2.add(x6), s3 = x3.add(x7);
                DoubleVector d0 = x0.sub(x4), d1 = x1.sub(x5), d2 = x2.sub(x6), d3 = x3.sub(x7);
                DoubleVector a = s0.add(s1), b = s0.sub(s1), c = s2.add(s3), d = s2.sub(s3);
                DoubleVector e = d0.add(d1), f = d0.sub(d1), g = d2.add(d3), h = d2.sub(d3);
                a.add(c).intoArray(x, i);
                b.add(d).intoArray(x, i + stride);
                a.sub(c).intoArray(x, i + 2 * stride);
                b.sub(d).intoArray(x, i + 3 * stride);
                e.add(g).intoArray(x, i + 4 * stride);
                f.add(h).intoArray(x, i + 5 * stride);
                e.sub(g).intoArray(x, i + 6 * stride);
                f.sub(h).intoArray(x, i + 7 * stride);
            }
        }
    }

    private static VectorShuffle<Double> partners(int distance) {
        return VectorShuffle.fromOp(SPECIES, lane -> (lane ^ distance) % LANES);
    }

    private static DoubleVector signs(int distance) {
        return fromArray(
                SPECIES,
                IntStream.range(0, LANES)
                        .mapToDouble(lane -> (lane & distance) == 0 ? 1 : -1)
                        .toArray(),
                0);
    }
}
