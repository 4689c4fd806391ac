package org.covsketch.simd;

import static org.covsketch.simd.Twins.LANES;
import static org.covsketch.simd.Twins.fma;

final class ScalarArrayLoops implements ArrayLoops {
    @Override
    public double dot(double[] x, int xAt, double[] y, int yAt, int length) {
        return dot(4, x, xAt, y, yAt, length - length % LANES, length);
    }

    @Override
    public void axpy(double alpha, double[] x, int xAt, double[] y, int yAt, int length) {
        for (int i = 0; i < length; i++) {
            y[yAt + i] = fma(x[xAt + i], alpha, y[yAt + i]);
        }
    }

    @Override
    public void scale(double alpha, double[] x, int xAt, double[] y, int yAt, int length) {
        for (int i = 0; i < length; i++) {
            y[yAt + i] = alpha * x[xAt + i];
        }
    }

    @Override
    public void multiply(double alpha, double[] x, int xAt, double[] y, int yAt, int length) {
        for (int i = 0; i < length; i++) {
            y[yAt + i] *= alpha * x[xAt + i];
        }
    }

    @Override
    public double axpyDot(double alpha, double[] x, int xAt, double[] y, int yAt, double[] z, int zAt, int length) {
        axpy(alpha, x, xAt, y, yAt, length);
        return dot(2, x, xAt, z, zAt, length - length % (2 * LANES), length);
    }

    /** Sums the entries before a tail in two or four vectors' worth of partial sums, and then the tail. */
    private static double dot(int vectors, double[] x, int xAt, double[] y, int yAt, int tail, int length) {
        double sum = tail == 0 ? 0 : lanes(LANES, vectors, x, xAt, y, yAt, tail);
        for (int i = tail; i < length; i++) {
            sum += x[xAt + i] * y[yAt + i];
        }
        return sum;
    }

    /** Adds so many lanes in pairs, of which the first starts at the given indices. */
    private static double lanes(int count, int vectors, double[] x, int xAt, double[] y, int yAt, int length) {
        if (count > 1) {
            int half = count / 2;
            return lanes(half, vectors, x, xAt, y, yAt, length)
                    + lanes(half, vectors, x, xAt + half, y, yAt + half, length);
        }
        double s0 = 0, s1 = 0, s2 = 0, s3 = 0;
        int i = 0;
        for (; i <= length - vectors * LANES; i += vectors * LANES) {
            s0 = fma(x[xAt + i], y[yAt + i], s0);
            s1 = fma(x[xAt + i + LANES], y[yAt + i + LANES], s1);
            if (vectors > 2) {
                s2 = fma(x[xAt + i + 2 * LANES], y[yAt + i + 2 * LANES], s2);
                s3 = fma(x[xAt + i + 3 * LANES], y[yAt + i + 3 * LANES], s3);
            }
        }
        for (; i < length; i += LANES) {
            s0 = fma(x[xAt + i], y[yAt + i], s0);
        }
        return (s0 + s1) + (s2 + s3);
    }
}
