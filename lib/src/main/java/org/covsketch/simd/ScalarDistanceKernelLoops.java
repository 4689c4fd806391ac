package org.covsketch.simd;

import static org.covsketch.simd.Twins.LANES;
import static org.covsketch.simd.Twins.fma;

final class ScalarDistanceKernelLoops implements DistanceKernelLoops {
    private static final int PANEL = 4 * LANES;

    @Override
    public int panel() {
        return PANEL;
    }

    @Override
    public void squaredDistances(
            double[] x, int height, double[] y, int width, int inputs, double[] scales, double[] out) {
        for (int j = 0; j < width; j++) {
            for (int i = 0; i < height; i += 4) {
                double s0 = 0, s1 = 0, s2 = 0, s3 = 0;
                for (int k = 0, at = (i & -PANEL) * inputs + (i & (PANEL - 1)); k < inputs; k++, at += PANEL) {
                    double own = y[k * WIDTH + j], scale = scales[k];
                    double d0 = (x[at] - own) * scale,
                            d1 = (x[at + 1] - own) * scale,
                            d2 = (x[at + 2] - own) * scale,
                            d3 = (x[at + 3] - own) * scale;
                    s0 = fma(d0, d0, s0);
                    s1 = fma(d1, d1, s1);
                    s2 = fma(d2, d2, s2);
                    s3 = fma(d3, d3, s3);
                }
                out[j * height + i] = s0;
                out[j * height + i + 1] = s1;
                out[j * height + i + 2] = s2;
                out[j * height + i + 3] = s3;
            }
        }
    }

    @Override
    public double weightedSquares(double[] x, int height, double[] y, int width, int inputs, int k, double[] weights) {
        return lanes(0, LANES, x, height, y, width, inputs, k, weights);
    }

    /** Adds the sums of some lanes in pairs. */
    private static double lanes(
            int first, int count, double[] x, int height, double[] y, int width, int inputs, int k, double[] weights) {
        if (count > 1) {
            return lanes(first, count / 2, x, height, y, width, inputs, k, weights)
                    + lanes(first + count / 2, count / 2, x, height, y, width, inputs, k, weights);
        }
        double s0 = 0, s1 = 0, s2 = 0, s3 = 0;
        for (int i = 0; i < height; i += PANEL) {
            for (int j = 0, from = i * inputs + k * PANEL + first, at = i + first; j < width; j++, at += height) {
                double own = y[k * WIDTH + j];
                double d0 = x[from] - own,
                        d1 = x[from + LANES] - own,
                        d2 = x[from + 2 * LANES] - own,
                        d3 = x[from + 3 * LANES] - own;
                s0 = fma(weights[at] * d0, d0, s0);
                s1 = fma(weights[at + LANES] * d1, d1, s1);
                s2 = fma(weights[at + 2 * LANES] * d2, d2, s2);
                s3 = fma(weights[at + 3 * LANES] * d3, d3, s3);
            }
        }
        return (s0 + s1) + (s2 + s3);
    }

    @Override
    public void differences(double[] x, int height, double[] y, int width, int inputs, int k, double[] out) {
        for (int j = 0; j < width; j++) {
            for (int i = 0; i < height; i++) {
                out[j * height + i] = Math.clamp(difference(x, i, y, j, inputs, k), -FARTHEST, FARTHEST);
            }
        }
    }

    @Override
    public void addMismatches(
            double[] x, int height, double[] y, int width, int inputs, int k, double amount, double[] out) {
        for (int j = 0; j < width; j++) {
            for (int i = 0; i < height; i++) {
                out[j * height + i] += difference(x, i, y, j, inputs, k) == 0 ? 0 : amount;
            }
        }
    }

    @Override
    public void cycles(double[] x, int height, double[] y, int width, int inputs, int k, double period, double[] out) {
        for (int j = 0; j < width; j++) {
            for (int i = 0; i < height; i++) {
                double cycles = difference(x, i, y, j, inputs, k) / period;
                out[j * height + i] = Math.abs(cycles) > MOST_CYCLES ? 0 : cycles;
            }
        }
    }

    private static double difference(double[] x, int i, double[] y, int j, int inputs, int k) {
        return x[(i & -PANEL) * inputs + k * PANEL + (i & (PANEL - 1))] - y[k * WIDTH + j];
    }
}
