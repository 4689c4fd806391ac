package org.covsketch.simd;

final class ScalarArrayLoops implements ArrayLoops {
    @Override
    public double dot(double[] x, int xAt, double[] y, int yAt, int length) {
        double sum = 0;
        for (int i = 0; i < length; i++) {
            sum += x[xAt + i] * y[yAt + i];
        }
        return sum;
    }

    @Override
    public void axpy(double alpha, double[] x, int xAt, double[] y, int yAt, int length) {
        for (int i = 0; i < length; i++) {
            y[yAt + i] += alpha * x[xAt + i];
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
        return dot(x, xAt, z, zAt, length);
    }
}
