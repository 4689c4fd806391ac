package org.covsketch.operator;

import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Supplier;
import org.covsketch.kernel.Covariance;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Workers;

/** Passes over a covariance matrix that compute each entry once, use it for both triangles, and store none. */
public final class Passes {
    private static final int TILE = 240;

    /** Enough blocks to keep many threads busy, and few enough that waiting for each round costs nothing. */
    private static final int MOST_BLOCKS = 64;

    private Passes() {}

    /**
     * Hands the visitor tiles that, with their mirror images, cover K once. Tiles that are visited at the same time
     * share no row or column index, and each index meets its tiles in a fixed order.
     */
    public static void forTiles(Covariance k, Workers workers, Visitor visitor) {
        forTiles(k, TILE, TILE, workers, visitor);
    }

    static void forTiles(Covariance k, int height, int width, Workers workers, Visitor visitor) {
        int n = k.size();
        forPlaces(
                n,
                height,
                width,
                workers,
                () -> Matrix.zeros(Math.min(n, height), Math.min(n, width)),
                (space, row, column) -> {
                    int rows = Math.min(height, n - row);
                    Matrix tile = space.block(0, 0, rows, Math.min(width, row + rows - column));
                    k.fill(row, column, tile);
                    visitor.visit(row, column, tile, column < row);
                });
    }

    /** Visits the top left corners of the tiles, in the same order and with scratch space. The width divides the height. */
    static <S> void forPlaces(int n, int height, int width, Workers workers, Supplier<S> scratch, Place<S> place) {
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

    @FunctionalInterface
    interface Place<S> {
        void visit(S scratch, int firstRow, int firstColumn);
    }

    /** Work on one tile of K, which it may overwrite. */
    @FunctionalInterface
    public interface Visitor {
        /** A mirrored tile lies below the diagonal and also stands for its transpose above it. */
        void visit(int firstRow, int firstColumn, Matrix tile, boolean mirrored);
    }
}
