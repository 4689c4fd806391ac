package org.covsketch.simd;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static org.covsketch.simd.Lanes.SPECIES;

import jdk.incubator.vector.DoubleVector;

/** The first nine stages of the Walsh–Hadamard transform in two passes, for vectors of four lanes. */
final class PanamaFourLaneHadamard {
    /** The entries that those stages join. */
    static final int BLOCK = 512;

    private static final double[] SIGNS = {1, 1, 1, 1, 1, -1, 1, -1, 1, 1, -1, -1, 1, -1, -1, 1};

    private PanamaFourLaneHadamard() {}

    /**
     * Scales, and does five stages. The two inside a vector are a product with the 4 × 4 matrix, which needs no shuffle and
     * takes in the scale.
     */
    static void firstFive(double[] x, int at, int size, double scale) {
        DoubleVector w0 = fromArray(SPECIES, SIGNS, 0).mul(scale),
                w1 = fromArray(SPECIES, SIGNS, 4).mul(scale);
        DoubleVector w2 = fromArray(SPECIES, SIGNS, 8).mul(scale),
                w3 = fromArray(SPECIES, SIGNS, 12).mul(scale);
        for (int i = at; i < at + size; i += 32) {
            DoubleVector x0 = broadcast(SPECIES, x[i])
                    .fma(
                            w0,
                            broadcast(SPECIES, x[i + 1])
                                    .fma(w1, broadcast(SPECIES, x[i + 2]).fma(w2, w3.mul(x[i + 3]))));
            DoubleVector x1 = broadcast(SPECIES, x[i + 4])
                    .fma(
                            w0,
                            broadcast(SPECIES, x[i + 5])
                                    .fma(w1, broadcast(SPECIES, x[i + 6]).fma(w2, w3.mul(x[i + 7]))));
            DoubleVector x2 = broadcast(SPECIES, x[i + 8])
                    .fma(
                            w0,
                            broadcast(SPECIES, x[i + 9])
                                    .fma(w1, broadcast(SPECIES, x[i + 10]).fma(w2, w3.mul(x[i + 11]))));
            DoubleVector x3 = broadcast(SPECIES, x[i + 12])
                    .fma(
                            w0,
                            broadcast(SPECIES, x[i + 13])
                                    .fma(w1, broadcast(SPECIES, x[i + 14]).fma(w2, w3.mul(x[i + 15]))));
            DoubleVector x4 = broadcast(SPECIES, x[i + 16])
                    .fma(
                            w0,
                            broadcast(SPECIES, x[i + 17])
                                    .fma(w1, broadcast(SPECIES, x[i + 18]).fma(w2, w3.mul(x[i + 19]))));
            DoubleVector x5 = broadcast(SPECIES, x[i + 20])
                    .fma(
                            w0,
                            broadcast(SPECIES, x[i + 21])
                                    .fma(w1, broadcast(SPECIES, x[i + 22]).fma(w2, w3.mul(x[i + 23]))));
            DoubleVector x6 = broadcast(SPECIES, x[i + 24])
                    .fma(
                            w0,
                            broadcast(SPECIES, x[i + 25])
                                    .fma(w1, broadcast(SPECIES, x[i + 26]).fma(w2, w3.mul(x[i + 27]))));
            DoubleVector x7 = broadcast(SPECIES, x[i + 28])
                    .fma(
                            w0,
                            broadcast(SPECIES, x[i + 29])
                                    .fma(w1, broadcast(SPECIES, x[i + 30]).fma(w2, w3.mul(x[i + 31]))));
            DoubleVector s0 = x0.add(x4), s1 = x1.add(x5), s2 = x2.add(x6), s3 = x3.add(x7);
            DoubleVector d0 = x0.sub(x4), d1 = x1.sub(x5), d2 = x2.sub(x6), d3 = x3.sub(x7);
            DoubleVector a = s0.add(s1), b = s0.sub(s1), c = s2.add(s3), d = s2.sub(s3);
            DoubleVector e = d0.add(d1), f = d0.sub(d1), g = d2.add(d3), h = d2.sub(d3);
            a.add(c).intoArray(x, i);
            b.add(d).intoArray(x, i + 4);
            a.sub(c).intoArray(x, i + 8);
            b.sub(d).intoArray(x, i + 12);
            e.add(g).intoArray(x, i + 16);
            f.add(h).intoArray(x, i + 20);
            e.sub(g).intoArray(x, i + 24);
            f.sub(h).intoArray(x, i + 28);
        }
    }

    /** Does four more stages in one block. Each difference is loaded as a finished sum leaves, so that all fit the registers. */
    static void nextFour(double[] x, int at) {
        for (int i = at; i < at + 32; i += 4) {
            DoubleVector x0 = fromArray(SPECIES, x, i).add(fromArray(SPECIES, x, i + 256));
            DoubleVector x1 = fromArray(SPECIES, x, i + 32).add(fromArray(SPECIES, x, i + 288));
            DoubleVector x2 = fromArray(SPECIES, x, i + 64).add(fromArray(SPECIES, x, i + 320));
            DoubleVector x3 = fromArray(SPECIES, x, i + 96).add(fromArray(SPECIES, x, i + 352));
            DoubleVector x4 = fromArray(SPECIES, x, i + 128).add(fromArray(SPECIES, x, i + 384));
            DoubleVector x5 = fromArray(SPECIES, x, i + 160).add(fromArray(SPECIES, x, i + 416));
            DoubleVector x6 = fromArray(SPECIES, x, i + 192).add(fromArray(SPECIES, x, i + 448));
            DoubleVector x7 = fromArray(SPECIES, x, i + 224).add(fromArray(SPECIES, x, i + 480));
            DoubleVector s0 = x0.add(x4), s1 = x1.add(x5), s2 = x2.add(x6), s3 = x3.add(x7);
            DoubleVector d0 = x0.sub(x4), d1 = x1.sub(x5), d2 = x2.sub(x6), d3 = x3.sub(x7);
            DoubleVector a = s0.add(s1), b = s0.sub(s1), c = s2.add(s3), d = s2.sub(s3);
            DoubleVector e = d0.add(d1), f = d0.sub(d1), g = d2.add(d3), h = d2.sub(d3);
            DoubleVector y0 = a.add(c), y2 = a.sub(c);
            DoubleVector y1 = b.add(d), y3 = b.sub(d);
            DoubleVector y4 = e.add(g), y6 = e.sub(g);
            DoubleVector y5 = f.add(h), y7 = f.sub(h);
            x0 = fromArray(SPECIES, x, i).sub(fromArray(SPECIES, x, i + 256));
            y0.intoArray(x, i);
            x1 = fromArray(SPECIES, x, i + 32).sub(fromArray(SPECIES, x, i + 288));
            y1.intoArray(x, i + 32);
            x2 = fromArray(SPECIES, x, i + 64).sub(fromArray(SPECIES, x, i + 320));
            y2.intoArray(x, i + 64);
            x3 = fromArray(SPECIES, x, i + 96).sub(fromArray(SPECIES, x, i + 352));
            y3.intoArray(x, i + 96);
            x4 = fromArray(SPECIES, x, i + 128).sub(fromArray(SPECIES, x, i + 384));
            y4.intoArray(x, i + 128);
            x5 = fromArray(SPECIES, x, i + 160).sub(fromArray(SPECIES, x, i + 416));
            y5.intoArray(x, i + 160);
            x6 = fromArray(SPECIES, x, i + 192).sub(fromArray(SPECIES, x, i + 448));
            y6.intoArray(x, i + 192);
            x7 = fromArray(SPECIES, x, i + 224).sub(fromArray(SPECIES, x, i + 480));
            y7.intoArray(x, i + 224);
            s0 = x0.add(x4);
            s1 = x1.add(x5);
            s2 = x2.add(x6);
            s3 = x3.add(x7);
            d0 = x0.sub(x4);
            d1 = x1.sub(x5);
            d2 = x2.sub(x6);
            d3 = x3.sub(x7);
            a = s0.add(s1);
            b = s0.sub(s1);
            c = s2.add(s3);
            d = s2.sub(s3);
            e = d0.add(d1);
            f = d0.sub(d1);
            g = d2.add(d3);
            h = d2.sub(d3);
            a.add(c).intoArray(x, i + 256);
            b.add(d).intoArray(x, i + 288);
            a.sub(c).intoArray(x, i + 320);
            b.sub(d).intoArray(x, i + 352);
            e.add(g).intoArray(x, i + 384);
            f.add(h).intoArray(x, i + 416);
            e.sub(g).intoArray(x, i + 448);
            f.sub(h).intoArray(x, i + 480);
        }
    }
}
