package org.covsketch.simd;

import java.util.Arrays;

final class ScalarSmallProductLoops implements SmallProductLoops {
    @Override
    public void multiply(int rows, int columns, int depth, double[] a, double[] b, int bDown, int bAcross, double[] c) {
        Arrays.fill(c, 0, rows * columns, 0);
        for (int j = 0; j < columns; j++) {
            for (int p = 0; p < depth; p++) {
                double factor = b[p * bDown + j * bAcross];
                for (int i = 0; i < rows; i++) {
                    c[j * rows + i] += a[p * rows + i] * factor;
                }
            }
        }
    }
}
