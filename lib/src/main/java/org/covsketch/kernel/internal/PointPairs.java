package org.covsketch.kernel.internal;

import static org.covsketch.simd.DistanceKernelLoops.WIDTH;

import java.util.Arrays;
import org.covsketch.matrix.Matrix;
import org.covsketch.simd.DistanceKernelLoops;

/**
 * Walks over the pairs of a block, a strip of columns at a time, in the packed layout of {@link DistanceKernelLoops}.
 * A quantity of the strip is one flat array that fits in the first-level cache, so a kernel is a few plain passes.
 */
final class PointPairs {
    private static final DistanceKernelLoops LOOPS = DistanceKernelLoops.INSTANCE;
    private static final int PANEL = LOOPS.panel();

    private final Matrix columns;
    private final int rowCount;
    private final int height;
    private final int inputs;
    private final double[] x;
    private final double[] y;
    private int first;
    private int width;

    PointPairs(Matrix rows, Matrix columns, Scratch scratch) {
        this.columns = columns;
        rowCount = rows.rows();
        height = Math.ceilDiv(rowCount, PANEL) * PANEL;
        inputs = rows.columns();
        x = scratch.array(height * inputs);
        y = scratch.array(WIDTH * inputs);
        for (int i = 0; i < height; i += PANEL) {
            for (int k = 0; k < inputs; k++) {
                pack(rows, i, k, x, i * inputs + k * PANEL, PANEL);
            }
        }
    }

    /** Moves to the next strip, if there is one. */
    boolean next() {
        first += width;
        width = Math.min(WIDTH, columns.rows() - first);
        for (int k = 0; width > 0 && k < inputs; k++) {
            pack(columns, first, k, y, k * WIDTH, WIDTH);
        }
        return width > 0;
    }

    /** Returns the number of pairs in the strip, padding included. */
    int count() {
        return height * width;
    }

    /** Returns an array for one quantity of any strip. */
    double[] newQuantity(Scratch scratch) {
        return scratch.array(height * WIDTH);
    }

    void squaredDistances(double[] scales, double[] out) {
        LOOPS.squaredDistances(x, height, y, width, inputs, scales, out);
    }

    void differences(int input, double[] out) {
        LOOPS.differences(x, height, y, width, inputs, input, out);
    }

    void addMismatches(int input, double amount, double[] out) {
        LOOPS.addMismatches(x, height, y, width, inputs, input, amount, out);
    }

    void cycles(int input, double period, double[] out) {
        LOOPS.cycles(x, height, y, width, inputs, input, period, out);
    }

    /** Returns Σ weights·((x − y)·scale)² along one input. */
    double weightedSquares(int input, double scale, double[] weights) {
        if (scale > 1e-100 && scale < 1e100) {
            double sum = LOOPS.weightedSquares(x, height, y, width, inputs, input, weights) * scale * scale;
            if (Double.isFinite(sum)) {
                return sum;
            }
        }
        // Near the ends of the range of doubles, scale each difference and skip the pairs that do not count.
        double sum = 0;
        for (int j = 0; j < width; j++) {
            for (int i = 0; i < rowCount; i++) {
                double scaled =
                        (x[i / PANEL * PANEL * inputs + input * PANEL + i % PANEL] - y[input * WIDTH + j]) * scale;
                sum += weights[j * height + i] == 0 ? 0 : weights[j * height + i] * scaled * scaled;
            }
        }
        return sum;
    }

    /** Copies the strip of a block into a quantity, with zeros for padding. */
    void load(Matrix block, double[] quantity) {
        for (int j = 0; j < width; j++) {
            System.arraycopy(block.data(), block.index(0, first + j), quantity, j * height, rowCount);
            Arrays.fill(quantity, j * height + rowCount, (j + 1) * height, 0);
        }
    }

    /** Copies a quantity into the strip of a block. */
    void store(double[] quantity, Matrix block) {
        for (int j = 0; j < width; j++) {
            System.arraycopy(quantity, j * height, block.data(), block.index(0, first + j), rowCount);
        }
    }

    /** Pads by repeating the last point, so that the padding is as well behaved as the data. */
    private static void pack(Matrix points, int firstPoint, int input, double[] to, int at, int count) {
        int real = Math.min(count, points.rows() - firstPoint);
        System.arraycopy(points.data(), points.index(firstPoint, input), to, at, real);
        if (real < count) {
            Arrays.fill(to, at + real, at + count, to[at + real - 1]);
        }
    }
}
