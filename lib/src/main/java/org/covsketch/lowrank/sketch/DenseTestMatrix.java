package org.covsketch.lowrank.sketch;

import java.util.Arrays;
import org.covsketch.Sketch;
import org.covsketch.kernel.Covariance;
import org.covsketch.matrix.Matrix;
import org.covsketch.simd.ArrayLoops;
import org.covsketch.support.Workers;
import org.jspecify.annotations.Nullable;

/** An Ω with independent columns, which is stored whole. */
final class DenseTestMatrix extends TestMatrix {
    private static final int TILE = 512;

    private final Sketch kind;
    private final long seed;

    /** Drawn by the first product, which has threads to do it with. Racing threads draw the same entries. */
    private volatile @Nullable Matrix drawn;

    DenseTestMatrix(Sketch kind, int rows, int columns, long seed) {
        super(rows, columns);
        this.kind = kind;
        this.seed = seed;
    }

    @Override
    void sketch(Covariance k, Matrix product, Workers workers) {
        sketchRows(k::fill, product, workers);
    }

    @Override
    void sketchRows(Tiles a, Matrix product, Workers workers) {
        Matrix omega = entries(workers);
        workers.forRanges(product.rows(), TILE, (firstRow, height) -> {
            Matrix space = Matrix.zeros(height, Math.min(TILE, rows()));
            for (int first = 0; first < rows(); first += TILE) {
                Matrix tile = space.columnRange(0, Math.min(TILE, rows() - first));
                a.fill(firstRow, first, tile);
                addProduct(tile, omega.rowRange(first, tile.columns()), product.rowRange(firstRow, height));
            }
        });
    }

    @Override
    void transposeTimes(Matrix x, Matrix product, Workers workers) {
        addProduct(entries(workers).transpose(), x, product);
    }

    @Override
    void times(Matrix c, Matrix product, Workers workers) {
        addProduct(entries(workers), c, product);
    }

    private static void addProduct(Matrix a, Matrix b, Matrix c) {
        for (int j = 0; j < c.columns(); j++) {
            for (int i = 0; i < b.rows(); i++) {
                ArrayLoops.INSTANCE.axpy(b.get(i, j), a.data(), a.index(0, i), c.data(), c.index(0, j), c.rows());
            }
        }
    }

    private Matrix entries(Workers workers) {
        Matrix known = drawn;
        if (known != null) {
            return known;
        }
        Matrix omega = Matrix.zeros(rows(), columns());
        workers.forEach(columns(), () -> new double[rows()], (column, j) -> {
            double norm = drawColumn(new Draws(seed, "dense sketch", j), column);
            ArrayLoops.INSTANCE.scale(1 / norm, column, 0, omega.data(), omega.index(0, j), rows());
        });
        drawn = omega;
        return omega;
    }

    /** Draws a column, and returns what to divide it by. */
    private double drawColumn(Draws draws, double[] column) {
        if (kind == Sketch.RADEMACHER) {
            Arrays.setAll(column, _ -> draws.sign());
        } else {
            draws.normals(column);
        }
        if (kind != Sketch.SPHERE) {
            return Math.sqrt(column.length);
        }
        // A vector sum would round differently at each width.
        double squares = 0;
        for (double value : column) {
            squares += value * value;
        }
        return Math.sqrt(squares);
    }
}
