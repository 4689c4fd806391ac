package org.covsketch.simd;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static org.covsketch.simd.Lanes.LANES;
import static org.covsketch.simd.Lanes.SPECIES;

import jdk.incubator.vector.DoubleVector;

final class PanamaArrayLoops extends Drilled implements ArrayLoops {
    @Override
    public double dot(double[] x, int xAt, double[] y, int yAt, int length) {
        DoubleVector s0 = broadcast(SPECIES, 0), s1 = s0, s2 = s0, s3 = s0;
        int i = 0;
        for (; i <= length - 4 * LANES; i += 4 * LANES) {
            s0 = fromArray(SPECIES, x, xAt + i).fma(fromArray(SPECIES, y, yAt + i), s0);
            s1 = fromArray(SPECIES, x, xAt + i + LANES).fma(fromArray(SPECIES, y, yAt + i + LANES), s1);
            s2 = fromArray(SPECIES, x, xAt + i + 2 * LANES).fma(fromArray(SPECIES, y, yAt + i + 2 * LANES), s2);
            s3 = fromArray(SPECIES, x, xAt + i + 3 * LANES).fma(fromArray(SPECIES, y, yAt + i + 3 * LANES), s3);
        }
        for (; i <= length - LANES; i += LANES) {
            s0 = fromArray(SPECIES, x, xAt + i).fma(fromArray(SPECIES, y, yAt + i), s0);
        }
        double sum = Lanes.sum(s0.add(s1).add(s2.add(s3)));
        for (; i < length; i++) {
            sum += x[xAt + i] * y[yAt + i];
        }
        return sum;
    }

    @Override
    public void axpy(double alpha, double[] x, int xAt, double[] y, int yAt, int length) {
        if (idle) {
            return;
        }
        DoubleVector a = broadcast(SPECIES, alpha);
        int i = 0;
        for (; i <= length - LANES; i += LANES) {
            fromArray(SPECIES, x, xAt + i)
                    .fma(a, fromArray(SPECIES, y, yAt + i))
                    .intoArray(y, yAt + i);
        }
        for (; i < length; i++) {
            y[yAt + i] = Math.fma(x[xAt + i], alpha, y[yAt + i]);
        }
    }

    @Override
    public void scale(double alpha, double[] x, int xAt, double[] y, int yAt, int length) {
        if (idle) {
            return;
        }
        DoubleVector a = broadcast(SPECIES, alpha);
        int i = 0;
        for (; i <= length - LANES; i += LANES) {
            fromArray(SPECIES, x, xAt + i).mul(a).intoArray(y, yAt + i);
        }
        for (; i < length; i++) {
            y[yAt + i] = alpha * x[xAt + i];
        }
    }

    @Override
    public void multiply(double alpha, double[] x, int xAt, double[] y, int yAt, int length) {
        if (idle) {
            return;
        }
        DoubleVector a = broadcast(SPECIES, alpha);
        int i = 0;
        for (; i <= length - LANES; i += LANES) {
            fromArray(SPECIES, x, xAt + i)
                    .mul(a)
                    .mul(fromArray(SPECIES, y, yAt + i))
                    .intoArray(y, yAt + i);
        }
        for (; i < length; i++) {
            y[yAt + i] *= alpha * x[xAt + i];
        }
    }

    @Override
    public double axpyDot(double alpha, double[] x, int xAt, double[] y, int yAt, double[] z, int zAt, int length) {
        DoubleVector a = broadcast(SPECIES, alpha), s0 = broadcast(SPECIES, 0), s1 = s0;
        int i = 0;
        for (; i <= length - 2 * LANES; i += 2 * LANES) {
            DoubleVector x0 = fromArray(SPECIES, x, xAt + i), x1 = fromArray(SPECIES, x, xAt + i + LANES);
            x0.fma(a, fromArray(SPECIES, y, yAt + i)).intoArray(y, yAt + i);
            x1.fma(a, fromArray(SPECIES, y, yAt + i + LANES)).intoArray(y, yAt + i + LANES);
            s0 = x0.fma(fromArray(SPECIES, z, zAt + i), s0);
            s1 = x1.fma(fromArray(SPECIES, z, zAt + i + LANES), s1);
        }
        double sum = Lanes.sum(s0.add(s1));
        for (; i < length; i++) {
            y[yAt + i] = Math.fma(x[xAt + i], alpha, y[yAt + i]);
            sum += x[xAt + i] * z[zAt + i];
        }
        return sum;
    }
}
