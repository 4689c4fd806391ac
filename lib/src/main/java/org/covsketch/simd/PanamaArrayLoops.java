package org.covsketch.simd;

import static org.covsketch.simd.Lanes.LANES;
import static org.covsketch.simd.Lanes.load;
import static org.covsketch.simd.Lanes.splat;

import jdk.incubator.vector.DoubleVector;

final class PanamaArrayLoops implements ArrayLoops {
    @Override
    public double dot(double[] x, int xAt, double[] y, int yAt, int length) {
        DoubleVector s0 = splat(0), s1 = s0, s2 = s0, s3 = s0;
        int i = 0;
        for (; i <= length - 4 * LANES; i += 4 * LANES) {
            s0 = load(x, xAt + i).fma(load(y, yAt + i), s0);
            s1 = load(x, xAt + i + LANES).fma(load(y, yAt + i + LANES), s1);
            s2 = load(x, xAt + i + 2 * LANES).fma(load(y, yAt + i + 2 * LANES), s2);
            s3 = load(x, xAt + i + 3 * LANES).fma(load(y, yAt + i + 3 * LANES), s3);
        }
        for (; i <= length - LANES; i += LANES) {
            s0 = load(x, xAt + i).fma(load(y, yAt + i), s0);
        }
        double sum = Lanes.sum(s0.add(s1).add(s2.add(s3)));
        for (; i < length; i++) {
            sum += x[xAt + i] * y[yAt + i];
        }
        return sum;
    }

    @Override
    public void axpy(double alpha, double[] x, int xAt, double[] y, int yAt, int length) {
        DoubleVector a = splat(alpha);
        int i = 0;
        for (; i <= length - LANES; i += LANES) {
            load(x, xAt + i).fma(a, load(y, yAt + i)).intoArray(y, yAt + i);
        }
        for (; i < length; i++) {
            y[yAt + i] = Math.fma(x[xAt + i], alpha, y[yAt + i]);
        }
    }

    @Override
    public void scale(double alpha, double[] x, int xAt, double[] y, int yAt, int length) {
        DoubleVector a = splat(alpha);
        int i = 0;
        for (; i <= length - LANES; i += LANES) {
            load(x, xAt + i).mul(a).intoArray(y, yAt + i);
        }
        for (; i < length; i++) {
            y[yAt + i] = alpha * x[xAt + i];
        }
    }

    @Override
    public double axpyDot(double alpha, double[] x, int xAt, double[] y, int yAt, double[] z, int zAt, int length) {
        DoubleVector a = splat(alpha), s0 = splat(0), s1 = s0;
        int i = 0;
        for (; i <= length - 2 * LANES; i += 2 * LANES) {
            DoubleVector x0 = load(x, xAt + i), x1 = load(x, xAt + i + LANES);
            x0.fma(a, load(y, yAt + i)).intoArray(y, yAt + i);
            x1.fma(a, load(y, yAt + i + LANES)).intoArray(y, yAt + i + LANES);
            s0 = x0.fma(load(z, zAt + i), s0);
            s1 = x1.fma(load(z, zAt + i + LANES), s1);
        }
        double sum = Lanes.sum(s0.add(s1));
        for (; i < length; i++) {
            y[yAt + i] = Math.fma(x[xAt + i], alpha, y[yAt + i]);
            sum += x[xAt + i] * z[zAt + i];
        }
        return sum;
    }
}
