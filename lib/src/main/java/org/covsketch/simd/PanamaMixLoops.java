package org.covsketch.simd;

import static org.covsketch.simd.Lanes.LANES;
import static org.covsketch.simd.Lanes.SPECIES;
import static org.covsketch.simd.Lanes.load;
import static org.covsketch.simd.Lanes.splat;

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
            DoubleVector weight = splat(weights[e]);
            for (int lane = 0; lane < whole; lane += LANES) {
                load(x, from + lane).mul(weight).intoArray(y, to + lane);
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
            DoubleVector wa = splat(weights[4 * e]), wb = splat(weights[4 * e + 1]);
            DoubleVector wc = splat(weights[4 * e + 2]), wd = splat(weights[4 * e + 3]);
            for (int lane = 0; lane < whole; lane += LANES) {
                DoubleVector ab = load(x, a + lane).fma(wa, load(x, b + lane).mul(wb));
                DoubleVector cd = load(x, c + lane).fma(wc, load(x, d + lane).mul(wd));
                ab.add(cd).intoArray(y, to + lane);
            }
        }
        SCALAR.fourTerms(entries, weights, x, xAt + whole, xStride, y, yAt + whole, yStride, width - whole);
    }
}
