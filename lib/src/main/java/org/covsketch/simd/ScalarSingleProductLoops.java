package org.covsketch.simd;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;

import java.lang.foreign.MemorySegment;

/** Scalar arithmetic gains nothing from single precision, so these loops are only the definition. */
final class ScalarSingleProductLoops implements SingleProductLoops {
    @Override
    public void round(double scale, double[] from, int at, float[] to, int count) {
        for (int i = 0; i < count; i++) {
            to[i] = (float) (scale * from[at + i] + FLUSH - FLUSH);
        }
    }

    @Override
    public void add(double scale, float[] from, int fromAt, double[] to, int toAt, int count) {
        for (int i = 0; i < count; i++) {
            to[toAt + i] += scale * from[fromAt + i];
        }
    }

    @Override
    public int mr() {
        return 1;
    }

    @Override
    public void pack(float[] column, int slivers, int p, MemorySegment packed) {
        for (int i = 0; i < slivers; i++) {
            packed.setAtIndex(JAVA_FLOAT, (long) i * DEPTH + p, column[i]);
        }
    }

    @Override
    public void multiply(int depth, MemorySegment a, int sliver, float[] b, int bAt, float[] strip) {
        for (int j = 0; j < ProductLoops.NR; j++) {
            float sum = 0;
            for (int p = 0; p < depth; p++) {
                sum += a.getAtIndex(JAVA_FLOAT, (long) sliver * DEPTH + p) * b[bAt + p * ProductLoops.B_RUN + j];
            }
            strip[j * ROWS + sliver] = sum;
        }
    }
}
