package org.covsketch.matrix.internal;

import static org.covsketch.matrix.internal.BigMatrix.PANEL;

import org.covsketch.matrix.Matrix;
import org.covsketch.support.Pool;
import org.covsketch.support.WorkArray;
import org.covsketch.support.Workers;

/**
 * Products and solves with a big matrix. One that lies in a file passes through scratch space a block at a time, and the
 * fewer the right-hand sides, the narrower the block, so that a small request holds little memory.
 */
public final class BigProducts {
    private static final int NARROWEST = 30;
    private static final Pool<WorkArray> BLOCKS = new Pool<>(WorkArray::new);

    private BigProducts() {}

    /** Returns AX. */
    public static Matrix times(BigMatrix a, Matrix x, Workers workers) {
        Matrix product = Matrix.zeros(a.rows(), x.columns());
        try (var lease = BLOCKS.lease()) {
            WorkArray space = lease.get();
            Workers.SERIAL.forRanges(a.columns(), width(x), (first, count) -> {
                Matrix block = a.read(0, first, a.rows(), count, space);
                Gemm.multiply(Form.NN, 1, block, x.rowRange(first, count), 1, product, workers);
            });
        }
        return product;
    }

    /** Overwrites B with L⁻¹B for a lower triangle L, and returns it. */
    public static Matrix solve(BigMatrix lower, Matrix b, Workers workers) {
        int n = b.rows();
        try (var lease = BLOCKS.lease()) {
            WorkArray space = lease.get();
            Workers.SERIAL.forRanges(n, width(b), (column, width) -> {
                Matrix corner = lower.read(column, column, width, width, space);
                Matrix solved = Triangular.solve(corner, b.rowRange(column, width), workers);
                for (int row = column + width; row < n; row += PANEL) {
                    int height = Math.min(PANEL, n - row);
                    Matrix block = lower.read(row, column, height, width, space);
                    Gemm.multiply(Form.NN, -1, block, solved, 1, b.rowRange(row, height), workers);
                }
            });
        }
        return b;
    }

    /** The width divides a panel's, so that no block lies in two. */
    private static int width(Matrix sides) {
        int width = Math.clamp(3L * sides.columns(), NARROWEST, PANEL);
        while (PANEL % width != 0) {
            width++;
        }
        return width;
    }
}
