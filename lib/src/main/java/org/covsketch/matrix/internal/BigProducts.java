package org.covsketch.matrix.internal;

import static org.covsketch.matrix.internal.BigMatrix.PANEL;

import org.covsketch.matrix.Matrix;
import org.covsketch.simd.SingleProductLoops;
import org.covsketch.support.Pool;
import org.covsketch.support.WorkArray;
import org.covsketch.support.Workers;

/**
 * Products and solves with a big matrix. One that lies in a file passes through scratch space a block at a time, and the
 * fewer the right-hand sides, the narrower the block, so that a small request holds little memory.
 */
public final class BigProducts {
    /** The first columns of a Cholesky factor hold its largest entries, and so would give most of the rounding error. */
    public static final int DOUBLE_COLUMNS = SingleProductLoops.DEPTH;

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
        return substitute(
                lower,
                b,
                width(b),
                workers,
                (_, block, solved, rest) -> Gemm.multiply(Form.NN, -1, block, solved, 1, rest, workers));
    }

    /**
     * Does what {@link #solve} does on the calling thread, with the products of all but L's first {@link #DOUBLE_COLUMNS}
     * columns in single precision.
     *
     * @param size about that of the largest entries in those other columns
     */
    public static Matrix solveInSingle(BigMatrix lower, Matrix b, double size) {
        return substitute(lower, b, DOUBLE_COLUMNS, Workers.SERIAL, (column, block, solved, rest) -> {
            if (column == 0) {
                Gemm.multiply(Form.NN, -1, block, solved, 1, rest, Workers.SERIAL);
            } else {
                SingleProduct.subtract(block, solved, rest, size);
            }
        });
    }

    /** Overwrites B with L⁻ᵀB for a lower triangle L, and returns it. */
    public static Matrix solveTransposed(BigMatrix lower, Matrix b, Workers workers) {
        int n = b.rows(), step = width(b);
        try (var lease = BLOCKS.lease()) {
            WorkArray space = lease.get();
            for (int column = (n - 1) / step * step; column >= 0; column -= step) {
                int width = Math.min(step, n - column);
                Matrix own = b.rowRange(column, width);
                for (int row = column + width; row < n; row += PANEL) {
                    int height = Math.min(PANEL, n - row);
                    Gemm.multiply(
                            Form.TN,
                            -1,
                            lower.read(row, column, height, width, space),
                            b.rowRange(row, height),
                            1,
                            own,
                            workers);
                }
                Triangular.solveTransposed(lower.read(column, column, width, width, space), own, workers);
            }
        }
        return b;
    }

    private static Matrix substitute(BigMatrix lower, Matrix b, int step, Workers workers, Update update) {
        int n = b.rows();
        try (var lease = BLOCKS.lease()) {
            WorkArray space = lease.get();
            Workers.SERIAL.forRanges(n, step, (column, width) -> {
                Matrix corner = lower.read(column, column, width, width, space);
                Matrix solved = Triangular.solve(corner, b.rowRange(column, width), workers);
                for (int row = column + width; row < n; row += PANEL) {
                    int height = Math.min(PANEL, n - row);
                    Matrix block = lower.read(row, column, height, width, space);
                    update.subtract(column, block, solved, b.rowRange(row, height));
                }
            });
        }
        return b;
    }

    /** The width divides a panel's, so that no block lies in two. */
    private static int width(Matrix sides) {
        int width = Math.clamp(6L * sides.columns(), NARROWEST, PANEL);
        while (PANEL % width != 0) {
            width++;
        }
        return width;
    }

    /** Subtracts from the rest of B the product of a block of L, which starts at that column, and the solved rows. */
    @FunctionalInterface
    private interface Update {
        void subtract(int column, Matrix block, Matrix solved, Matrix rest);
    }
}
