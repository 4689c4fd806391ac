package org.covsketch.transform.internal;

import org.covsketch.matrix.Matrix;

/**
 * Moves columns of a matrix into and out of a panel.
 *
 * <p>Four columns move at once: more would evict each other when the stride is a power of two.
 */
final class PanelColumns {
    /** The rows moved together: few enough to stay in the first-level cache until every column is done. */
    private static final int ROWS_AT_ONCE = 128;

    private PanelColumns() {}

    static void interleave(Matrix matrix, int firstColumn, int width, double[] panel) {
        double[] data = matrix.data();
        for (int first = 0; first < matrix.rows(); first += ROWS_AT_ONCE) {
            int end = Math.min(matrix.rows(), first + ROWS_AT_ONCE), lane = 0;
            for (; lane <= width - 4; lane += 4) {
                interleaveFour(
                        data, matrix.index(0, firstColumn + lane), matrix.stride(), panel, lane, width, first, end);
            }
            for (; lane < width; lane++) {
                for (int i = first; i < end; i++) {
                    panel[i * width + lane] = data[matrix.index(i, firstColumn + lane)];
                }
            }
        }
    }

    static void separate(double[] panel, Matrix matrix, int firstColumn, int width) {
        double[] data = matrix.data();
        for (int first = 0; first < matrix.rows(); first += ROWS_AT_ONCE) {
            int end = Math.min(matrix.rows(), first + ROWS_AT_ONCE), lane = 0;
            for (; lane <= width - 4; lane += 4) {
                separateFour(
                        data, matrix.index(0, firstColumn + lane), matrix.stride(), panel, lane, width, first, end);
            }
            for (; lane < width; lane++) {
                for (int i = first; i < end; i++) {
                    data[matrix.index(i, firstColumn + lane)] = panel[i * width + lane];
                }
            }
        }
    }

    private static void interleaveFour(
            double[] data, int at, int stride, double[] panel, int lane, int width, int first, int end) {
        for (int i = first, p = first * width + lane; i < end; i++, p += width) {
            double a = data[at + i], b = data[at + stride + i];
            double c = data[at + 2 * stride + i], d = data[at + 3 * stride + i];
            panel[p] = a;
            panel[p + 1] = b;
            panel[p + 2] = c;
            panel[p + 3] = d;
        }
    }

    private static void separateFour(
            double[] data, int at, int stride, double[] panel, int lane, int width, int first, int end) {
        for (int i = first, p = first * width + lane; i < end; i++, p += width) {
            double a = panel[p], b = panel[p + 1], c = panel[p + 2], d = panel[p + 3];
            data[at + i] = a;
            data[at + stride + i] = b;
            data[at + 2 * stride + i] = c;
            data[at + 3 * stride + i] = d;
        }
    }
}
