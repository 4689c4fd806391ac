package org.covsketch.operator;

import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.covsketch.kernel.Covariance;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.simd.ArrayLoops;
import org.covsketch.support.Workers;

/** Passes over a covariance matrix that compute each entry once, use it for both triangles, and store none. */
public final class Passes {
    /** Up to this many columns, using a tile straight from the cache beats packing it for the blocked product. */
    private static final int FEW_COLUMNS = 4;

    private static final int STRIP_ROWS = 256;
    private static final int STRIP_COLUMNS = 32;
    private static final int TILE = 240;

    /** Enough blocks to keep many threads busy, and few enough that waiting for each round costs nothing. */
    private static final int MOST_BLOCKS = 64;

    private Passes() {}

    /** Returns KX. */
    public static Matrix multiply(Covariance k, Matrix x, Workers workers) {
        Matrix y = Matrix.zeros(k.size(), x.columns());
        if (x.columns() <= FEW_COLUMNS) {
            forTiles(
                    k,
                    STRIP_ROWS,
                    STRIP_COLUMNS,
                    workers,
                    (row, column, tile, mirrored) -> addStrip(row, column, tile, mirrored, x, y));
        } else {
            forTiles(k, TILE, TILE, workers, (row, column, tile, mirrored) -> {
                Matrix xRows = x.rowRange(row, tile.rows()), xColumns = x.rowRange(column, tile.columns());
                Gemm.multiply(Form.NN, 1, tile, xColumns, 1, y.rowRange(row, tile.rows()), Workers.SERIAL);
                if (mirrored) {
                    Gemm.multiply(Form.TN, 1, tile, xRows, 1, y.rowRange(column, tile.columns()), Workers.SERIAL);
                }
            });
        }
        return y;
    }

    /** Returns (K + diag(noise))·X. */
    public static Matrix multiply(Covariance k, double[] noise, Matrix x, Workers workers) {
        Matrix y = multiply(k, x, workers);
        Dense.add(1, Dense.scaleRows(noise, x.copy()), y);
        return y;
    }

    /**
     * Hands the visitor tiles that, with their mirror images, cover K once. Tiles that are visited at the same time
     * share no row or column index, and each index meets its tiles in a fixed order.
     */
    public static void forTiles(Covariance k, Workers workers, Visitor visitor) {
        forTiles(k, TILE, TILE, workers, visitor);
    }

    private static void forTiles(Covariance k, int height, int width, Workers workers, Visitor visitor) {
        int n = k.size();
        int block = height * Math.max(1, Math.ceilDiv(n, height * MOST_BLOCKS));
        int blocks = Math.ceilDiv(n, block);
        Queue<Matrix> spare = new ConcurrentLinkedQueue<>();
        // Round r pairs block i with block r − i, so no block is in two pairs of a round.
        for (int round = 0; round < blocks; round++) {
            int sum = round;
            workers.forEach(blocks, i -> {
                Matrix space = Objects.requireNonNullElseGet(
                        spare.poll(), () -> Matrix.zeros(Math.min(n, height), Math.min(n, width)));
                int j = Math.floorMod(sum - i, blocks);
                int rowEnd = Math.min(n, (i + 1) * block), columnEnd = Math.min(n, (j + 1) * block);
                for (int row = i * block; j <= i && row < rowEnd; row += height) {
                    int rows = Math.min(height, rowEnd - row);
                    int end = i == j ? row + rows : columnEnd;
                    for (int column = j * block; column < end; column += width) {
                        Matrix tile = space.block(0, 0, rows, Math.min(width, end - column));
                        k.fill(row, column, tile);
                        visitor.visit(row, column, tile, column < row);
                    }
                }
                spare.add(space);
            });
            workers.report("passing over the matrix", (round + 1.0) / blocks);
        }
    }

    private static void addStrip(int row, int column, Matrix tile, boolean mirrored, Matrix x, Matrix y) {
        double[] in = x.data(), out = y.data();
        for (int c = 0; c < x.columns(); c++) {
            for (int j = 0; j < tile.columns(); j++) {
                double dot = ArrayLoops.INSTANCE.axpyDot(
                        in[x.index(column + j, c)],
                        tile.data(),
                        tile.index(0, j),
                        out,
                        y.index(row, c),
                        in,
                        x.index(row, c),
                        tile.rows());
                if (mirrored) {
                    out[y.index(column + j, c)] += dot;
                }
            }
        }
    }

    /** Work on one tile of K, which it may overwrite. */
    @FunctionalInterface
    public interface Visitor {
        /** A mirrored tile lies below the diagonal and also stands for its transpose above it. */
        void visit(int firstRow, int firstColumn, Matrix tile, boolean mirrored);
    }
}
