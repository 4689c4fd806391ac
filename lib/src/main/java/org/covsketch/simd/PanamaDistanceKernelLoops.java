package org.covsketch.simd;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static org.covsketch.simd.Lanes.LANES;
import static org.covsketch.simd.Lanes.SPECIES;

import java.util.Objects;
import jdk.incubator.vector.DoubleVector;

final class PanamaDistanceKernelLoops extends Drilled implements DistanceKernelLoops {
    private static final int PANEL = 4 * LANES;

    @Override
    public int panel() {
        return PANEL;
    }

    @Override
    public void squaredDistances(
            double[] x, int height, double[] y, int width, int inputs, double[] scales, double[] out) {
        for (int i = 0; i < height; i += PANEL) {
            for (int j = 0; j < width; j += 2) {
                panelByTwoColumns(x, i * inputs, y, j, inputs, scales, out, j * height + i, height);
            }
        }
    }

    /** Eight sums stay in registers across the inputs, enough to hide the latency of the multiply-adds. */
    private void panelByTwoColumns(
            double[] x, int xAt, double[] y, int j, int inputs, double[] scales, double[] out, int at, int height) {
        if (idle) {
            return;
        }
        DoubleVector a0 = broadcast(SPECIES, 0), a1 = a0, a2 = a0, a3 = a0, b0 = a0, b1 = a0, b2 = a0, b3 = a0;
        for (int k = 0; k < inputs; k++) {
            int from = xAt + k * PANEL;
            DoubleVector x0 = fromArray(SPECIES, x, from), x1 = fromArray(SPECIES, x, from + LANES);
            DoubleVector x2 = fromArray(SPECIES, x, from + 2 * LANES), x3 = fromArray(SPECIES, x, from + 3 * LANES);
            DoubleVector scale = broadcast(SPECIES, scales[k]),
                    ya = broadcast(SPECIES, y[k * WIDTH + j]),
                    yb = broadcast(SPECIES, y[k * WIDTH + j + 1]);
            DoubleVector d = x0.sub(ya).mul(scale);
            a0 = d.fma(d, a0);
            d = x0.sub(yb).mul(scale);
            b0 = d.fma(d, b0);
            d = x1.sub(ya).mul(scale);
            a1 = d.fma(d, a1);
            d = x1.sub(yb).mul(scale);
            b1 = d.fma(d, b1);
            d = x2.sub(ya).mul(scale);
            a2 = d.fma(d, a2);
            d = x2.sub(yb).mul(scale);
            b2 = d.fma(d, b2);
            d = x3.sub(ya).mul(scale);
            a3 = d.fma(d, a3);
            d = x3.sub(yb).mul(scale);
            b3 = d.fma(d, b3);
        }
        a0.intoArray(out, at);
        a1.intoArray(out, at + LANES);
        a2.intoArray(out, at + 2 * LANES);
        a3.intoArray(out, at + 3 * LANES);
        b0.intoArray(out, at + height);
        b1.intoArray(out, at + height + LANES);
        b2.intoArray(out, at + height + 2 * LANES);
        b3.intoArray(out, at + height + 3 * LANES);
    }

    @Override
    public double weightedSquares(double[] x, int height, double[] y, int width, int inputs, int k, double[] weights) {
        Objects.checkFromIndexSize(0, height * inputs, x.length);
        Objects.checkFromIndexSize(k * WIDTH, width, y.length);
        Objects.checkFromIndexSize(0, height * width, weights.length);
        DoubleVector s0 = broadcast(SPECIES, 0), s1 = s0, s2 = s0, s3 = s0;
        for (int i = 0; i < height; i += PANEL) {
            int from = i * inputs + k * PANEL;
            DoubleVector x0 = fromArray(SPECIES, x, from), x1 = fromArray(SPECIES, x, from + LANES);
            DoubleVector x2 = fromArray(SPECIES, x, from + 2 * LANES), x3 = fromArray(SPECIES, x, from + 3 * LANES);
            for (int j = 0, at = i; j < width; j++, at += height) {
                DoubleVector yj = broadcast(SPECIES, y[k * WIDTH + j]);
                DoubleVector d0 = x0.sub(yj), d1 = x1.sub(yj), d2 = x2.sub(yj), d3 = x3.sub(yj);
                // The weight comes first: it is 0 wherever the square would overflow.
                s0 = fromArray(SPECIES, weights, at).mul(d0).fma(d0, s0);
                s1 = fromArray(SPECIES, weights, at + LANES).mul(d1).fma(d1, s1);
                s2 = fromArray(SPECIES, weights, at + 2 * LANES).mul(d2).fma(d2, s2);
                s3 = fromArray(SPECIES, weights, at + 3 * LANES).mul(d3).fma(d3, s3);
            }
        }
        return Lanes.sum(s0.add(s1).add(s2.add(s3)));
    }

    @Override
    public void differences(double[] x, int height, double[] y, int width, int inputs, int k, double[] out) {
        if (idle) {
            return;
        }
        DoubleVector above = broadcast(SPECIES, FARTHEST), below = broadcast(SPECIES, -FARTHEST);
        for (int i = 0; i < height; i += LANES) {
            DoubleVector xi = fromArray(SPECIES, x, (i & -PANEL) * inputs + k * PANEL + (i & (PANEL - 1)));
            for (int j = 0; j < width; j++) {
                DoubleVector d = xi.sub(broadcast(SPECIES, y[k * WIDTH + j]));
                d.blend(above, above.lt(d)).blend(below, d.lt(below)).intoArray(out, j * height + i);
            }
        }
    }

    @Override
    public void addMismatches(
            double[] x, int height, double[] y, int width, int inputs, int k, double amount, double[] out) {
        if (idle) {
            return;
        }
        DoubleVector added = broadcast(SPECIES, amount), zero = broadcast(SPECIES, 0);
        for (int i = 0; i < height; i += LANES) {
            DoubleVector xi = fromArray(SPECIES, x, (i & -PANEL) * inputs + k * PANEL + (i & (PANEL - 1)));
            for (int j = 0; j < width; j++) {
                added.blend(zero, xi.eq(broadcast(SPECIES, y[k * WIDTH + j])))
                        .add(fromArray(SPECIES, out, j * height + i))
                        .intoArray(out, j * height + i);
            }
        }
    }

    @Override
    public void cycles(double[] x, int height, double[] y, int width, int inputs, int k, double period, double[] out) {
        if (idle) {
            return;
        }
        for (int i = 0; i < height; i += LANES) {
            DoubleVector xi = fromArray(SPECIES, x, (i & -PANEL) * inputs + k * PANEL + (i & (PANEL - 1)));
            for (int j = 0; j < width; j++) {
                DoubleVector cycles =
                        xi.sub(broadcast(SPECIES, y[k * WIDTH + j])).div(broadcast(SPECIES, period));
                cycles.blend(
                                broadcast(SPECIES, 0),
                                broadcast(SPECIES, MOST_CYCLES).lt(cycles.abs()))
                        .intoArray(out, j * height + i);
            }
        }
    }
}
