package org.covsketch.matrix.internal;

import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Supplier;
import org.covsketch.matrix.Matrix;
import org.covsketch.simd.ArrayLoops;
import org.covsketch.support.Workers;

/** Passes over a symmetric matrix K that compute each entry once, use it for both triangles, and store none. */
public final class Passes {
    private static final int TILE = 240;

    /** Enough blocks to keep many threads busy, and few enough that waiting for each round costs nothing. */
    private static final int MOST_BLOCKS = 64;

    /** Up to this many columns, using a tile straight from the cache beats packing it for the blocked product. */
    private static final int FEW_COLUMNS = 4;

    private static final int STRIP = 128;

    private Passes() {}

    /** Returns KX. */
    public static Matrix times(int n, Source k, Matrix x, Workers workers) {
        Matrix y = Matrix.zeros(n, x.columns());
        if (x.columns() <= FEW_COLUMNS) {
            forTiles(
                    n, k, STRIP, workers, (row, column, tile, mirrored) -> addStrip(row, column, tile, mirrored, x, y));
        } else {
            forTiles(n, k, workers, (row, column, tile, mirrored) -> {
                Matrix xRows = x.rowRange(row, tile.rows()), xColumns = x.rowRange(column, tile.columns());
                Gemm.multiply(Form.NN, 1, tile, xColumns, 1, y.rowRange(row, tile.rows()), Workers.SERIAL);
                if (mirrored) {
                    Gemm.multiply(Form.TN, 1, tile, xRows, 1, y.rowRange(column, tile.columns()), Workers.SERIAL);
                }
            });
        }
        return y;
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

    /**
     * Hands the visitor tiles that, with their mirror images, cover K once. Tiles that are visited at the same time
     * share no row or column index, and each index meets its tiles in a fixed order.
     */
    public static void forTiles(int n, Source k, Workers workers, Visitor visitor) {
        forTiles(n, k, TILE, workers, visitor);
    }

    private static void forTiles(int n, Source k, int side, Workers workers, Visitor visitor) {
        forPlaces(
                n,
                side,
                side,
                workers,
                () -> Matrix.zeros(Math.min(n, side), Math.min(n, side)),
                (space, row, column) -> {
                    int rows = Math.min(side, n - row);
                    Matrix tile = space.block(0, 0, rows, Math.min(side, row + rows - column));
                    k.fill(row, column, tile);
                    visitor.visit(row, column, tile, column < row);
                });
    }

    /** Visits the top left corners of the tiles, in the same order and with scratch space. The width divides the height. */
    public static <S> void forPlaces(
            int n, int height, int width, Workers workers, Supplier<S> scratch, Place<S> place) {
        int block = height * Math.max(1, Math.ceilDiv(n, height * MOST_BLOCKS));
        int blocks = Math.ceilDiv(n, block);
        Queue<S> spare = new ConcurrentLinkedQueue<>();
        // Round r pairs block i with block r − i, so no block is in two pairs of a round.
        for (int round = 0; round < blocks; round++) {
            int sum = round;
            workers.forEach(blocks, i -> {
                S space = Objects.requireNonNullElseGet(spare.poll(), scratch);
                int j = Math.floorMod(sum - i, blocks);
                for (int row = i * block; j <= i && row < Math.min(n, (i + 1) * block); row += height) {
                    int end = i == j ? Math.min(n, row + height) : (j + 1) * block;
                    for (int column = j * block; column < end; column += width) {
                        place.visit(space, row, column);
                    }
                }
                spare.add(space);
            });
            workers.report("passing over the matrix", (round + 1.0) / blocks);
        }
    }

    /** Fills any tile of K, from several threads at once. */
    @FunctionalInterface
    public interface Source {
        void fill(int firstRow, int firstColumn, Matrix tile);
    }

    @FunctionalInterface
    public interface Place<S> {
        void visit(S scratch, int firstRow, int firstColumn);
    }

    /** Work on one tile of K, which it may overwrite. */
    @FunctionalInterface
    public interface Visitor {
        /** A mirrored tile lies below the diagonal and also stands for its transpose above it. */
        void visit(int firstRow, int firstColumn, Matrix tile, boolean mirrored);
    }
}
