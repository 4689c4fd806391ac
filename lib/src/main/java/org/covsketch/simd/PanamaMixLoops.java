package org.covsketch.simd;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static org.covsketch.simd.Lanes.LANES;
import static org.covsketch.simd.Lanes.SPECIES;

import jdk.incubator.vector.DoubleVector;

final class PanamaMixLoops implements MixLoops {
    private static final MixLoops SCALAR = new ScalarMixLoops();

    @Override
    public void oneTerm(
            int[] entries,
            double[] weights,
            double[] x,
            int xAt,
            int xStride,
            double[] y,
            int yAt,
            int yStride,
            int width) {
        int whole = SPECIES.loopBound(width);
        for (int e = 0; whole > 0 && e < weights.length; e++) {
            int to = yAt + entries[2 * e] * yStride, from = xAt + entries[2 * e + 1] * xStride;
            DoubleVector weight = broadcast(SPECIES, weights[e]);
            for (int lane = 0; lane < whole; lane += LANES) {
                fromArray(SPECIES, x, from + lane).mul(weight).intoArray(y, to + lane);
            }
        }
        SCALAR.oneTerm(entries, weights, x, xAt + whole, xStride, y, yAt + whole, yStride, width - whole);
    }

    @Override
    public void fourTerms(
            int[] entries,
            double[] weights,
            double[] x,
            int xAt,
            int xStride,
            double[] y,
            int yAt,
            int yStride,
            int width) {
        int whole = SPECIES.loopBound(width);
        for (int e = 0; whole > 0 && e < weights.length / 4; e++) {
            int to = yAt + entries[5 * e] * yStride;
            int a = xAt + entries[5 * e + 1] * xStride, b = xAt + entries[5 * e + 2] * xStride;
            int c = xAt + entries[5 * e + 3] * xStride, d = xAt + entries[5 * e + 4] * xStride;
            DoubleVector wa = broadcast(SPECIES, weights[4 * e]), wb = broadcast(SPECIES, weights[4 * e + 1]);
            DoubleVector wc = broadcast(SPECIES, weights[4 * e + 2]), wd = broadcast(SPECIES, weights[4 * e + 3]);
            for (int lane = 0; lane < whole; lane += LANES) {
                DoubleVector ab = fromArray(SPECIES, x, a + lane)
                        .fma(wa, fromArray(SPECIES, x, b + lane).mul(wb));
                DoubleVector cd = fromArray(SPECIES, x, c + lane)
                        .fma(wc, fromArray(SPECIES, x, d + lane).mul(wd));
                ab.add(cd).intoArray(y, to + lane);
            }
        }
        SCALAR.fourTerms(entries, weights, x, xAt + whole, xStride, y, yAt + whole, yStride, width - whole);
    }
}
