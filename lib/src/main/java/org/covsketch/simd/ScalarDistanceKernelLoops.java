package org.covsketch.simd;

final class ScalarDistanceKernelLoops implements DistanceKernelLoops {
    private static final int PANEL = 4;

    @Override
    public int panel() {
        return PANEL;
    }

    @Override
    public void squaredDistances(
            double[] x, int height, double[] y, int width, int inputs, double[] scales, double[] out) {
        for (int j = 0; j < width; j++) {
            for (int i = 0; i < height; i++) {
                double sum = 0;
                for (int k = 0; k < inputs; k++) {
                    double scaled = difference(x, i, y, j, inputs, k) * scales[k];
                    sum += scaled * scaled;
                }
                out[j * height + i] = sum;
            }
        }
    }

    @Override
    public double weightedSquares(double[] x, int height, double[] y, int width, int inputs, int k, double[] weights) {
        double sum = 0;
        for (int j = 0; j < width; j++) {
            for (int i = 0; i < height; i++) {
                double difference = difference(x, i, y, j, inputs, k);
                sum += weights[j * height + i] * difference * difference;
            }
        }
        return sum;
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
