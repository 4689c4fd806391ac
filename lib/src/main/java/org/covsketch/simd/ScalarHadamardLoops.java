package org.covsketch.simd;

final class ScalarHadamardLoops implements HadamardLoops {
    @Override
    public int begin(double[] x, int at, int size, double scale) {
        if (size < 4) {
            ArrayLoops.INSTANCE.scale(scale, x, at, x, at, size);
            return 1;
        }
        for (int i = at; i < at + size; i += 4) {
            double a = x[i] + x[i + 1], b = x[i] - x[i + 1], c = x[i + 2] + x[i + 3], d = x[i + 2] - x[i + 3];
            x[i] = scale * (a + c);
            x[i + 1] = scale * (b + d);
            x[i + 2] = scale * (a - c);
            x[i + 3] = scale * (b - d);
        }
        return 4;
    }

    @Override
    public void pass(int radix, double[] x, int at, int size, int stride) {
        pass(radix, x, at, size, stride, 0);
    }

    /** Leaves out the first {@code done} entries of each run of {@code stride}. */
    static void pass(int radix, double[] x, int at, int size, int stride, int done) {
        for (int half = stride; half < radix * stride; half *= 2) {
            for (int block = at; block < at + size; block += 2 * half) {
                for (int run = block; run < block + half; run += stride) {
                    for (int i = run + done; i < run + stride; i++) {
                        double a = x[i], b = x[i + half];
                        x[i] = a + b;
                        x[i + half] = a - b;
                    }
                }
            }
        }
    }
}
