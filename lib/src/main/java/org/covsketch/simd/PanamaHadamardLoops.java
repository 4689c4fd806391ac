package org.covsketch.simd;

import static jdk.incubator.vector.DoubleVector.broadcast;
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
        if (size < 8 * LANES) {
            return SCALAR.begin(x, at, size, scale);
        }
        eightVectors(x, at, size, scale);
        return 8 * LANES;
    }

    /** Scales, and does the stages within each vector and among every eight. */
    private static void eightVectors(double[] x, int at, int size, double scale) {
        DoubleVector even = broadcast(SPECIES, scale), odd = SIGNS_1.mul(scale);
        for (int i = at; i < at + size; i += 8 * LANES) {
            DoubleVector x0, x1, x2, x3, x4, x5, x6, x7;
            if (LANES == 2) {
                // C2 has no shuffle of two doubles on x86, and would box the vectors.
                x0 = broadcast(SPECIES, x[i]).fma(even, odd.mul(x[i + 1]));
                x1 = broadcast(SPECIES, x[i + 2]).fma(even, odd.mul(x[i + 3]));
                x2 = broadcast(SPECIES, x[i + 4]).fma(even, odd.mul(x[i + 5]));
                x3 = broadcast(SPECIES, x[i + 6]).fma(even, odd.mul(x[i + 7]));
                x4 = broadcast(SPECIES, x[i + 8]).fma(even, odd.mul(x[i + 9]));
                x5 = broadcast(SPECIES, x[i + 10]).fma(even, odd.mul(x[i + 11]));
                x6 = broadcast(SPECIES, x[i + 12]).fma(even, odd.mul(x[i + 13]));
                x7 = broadcast(SPECIES, x[i + 14]).fma(even, odd.mul(x[i + 15]));
            } else {
                x0 = fromArray(SPECIES, x, i).mul(even);
                x1 = fromArray(SPECIES, x, i + LANES).mul(even);
                x2 = fromArray(SPECIES, x, i + 2 * LANES).mul(even);
                x3 = fromArray(SPECIES, x, i + 3 * LANES).mul(even);
                x4 = fromArray(SPECIES, x, i + 4 * LANES).mul(even);
                x5 = fromArray(SPECIES, x, i + 5 * LANES).mul(even);
                x6 = fromArray(SPECIES, x, i + 6 * LANES).mul(even);
                x7 = fromArray(SPECIES, x, i + 7 * LANES).mul(even);
                x0 = x0.fma(SIGNS_1, x0.rearrange(SWAP_1));
                x1 = x1.fma(SIGNS_1, x1.rearrange(SWAP_1));
                x2 = x2.fma(SIGNS_1, x2.rearrange(SWAP_1));
                x3 = x3.fma(SIGNS_1, x3.rearrange(SWAP_1));
                x4 = x4.fma(SIGNS_1, x4.rearrange(SWAP_1));
                x5 = x5.fma(SIGNS_1, x5.rearrange(SWAP_1));
                x6 = x6.fma(SIGNS_1, x6.rearrange(SWAP_1));
                x7 = x7.fma(SIGNS_1, x7.rearrange(SWAP_1));
                x0 = x0.fma(SIGNS_2, x0.rearrange(SWAP_2));
                x1 = x1.fma(SIGNS_2, x1.rearrange(SWAP_2));
                x2 = x2.fma(SIGNS_2, x2.rearrange(SWAP_2));
                x3 = x3.fma(SIGNS_2, x3.rearrange(SWAP_2));
                x4 = x4.fma(SIGNS_2, x4.rearrange(SWAP_2));
                x5 = x5.fma(SIGNS_2, x5.rearrange(SWAP_2));
                x6 = x6.fma(SIGNS_2, x6.rearrange(SWAP_2));
                x7 = x7.fma(SIGNS_2, x7.rearrange(SWAP_2));
            }
            if (LANES == 8) {
                x0 = x0.fma(SIGNS_4, x0.rearrange(SWAP_4));
                x1 = x1.fma(SIGNS_4, x1.rearrange(SWAP_4));
                x2 = x2.fma(SIGNS_4, x2.rearrange(SWAP_4));
                x3 = x3.fma(SIGNS_4, x3.rearrange(SWAP_4));
                x4 = x4.fma(SIGNS_4, x4.rearrange(SWAP_4));
                x5 = x5.fma(SIGNS_4, x5.rearrange(SWAP_4));
                x6 = x6.fma(SIGNS_4, x6.rearrange(SWAP_4));
                x7 = x7.fma(SIGNS_4, x7.rearrange(SWAP_4));
            }
            DoubleVector s0 = x0.add(x4), s1 = x1.add(x5), s2 = x2.add(x6), s3 = x3.add(x7);
            DoubleVector d0 = x0.sub(x4), d1 = x1.sub(x5), d2 = x2.sub(x6), d3 = x3.sub(x7);
            DoubleVector a = s0.add(s1), b = s0.sub(s1), c = s2.add(s3), d = s2.sub(s3);
            DoubleVector e = d0.add(d1), f = d0.sub(d1), g = d2.add(d3), h = d2.sub(d3);
            a.add(c).intoArray(x, i);
            b.add(d).intoArray(x, i + LANES);
            a.sub(c).intoArray(x, i + 2 * LANES);
            b.sub(d).intoArray(x, i + 3 * LANES);
            e.add(g).intoArray(x, i + 4 * LANES);
            f.add(h).intoArray(x, i + 5 * LANES);
            e.sub(g).intoArray(x, i + 6 * LANES);
            f.sub(h).intoArray(x, i + 7 * LANES);
        }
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
