package org.covsketch.lowrank.sketch;

import java.util.Arrays;
import org.covsketch.Sketch;
import org.covsketch.kernel.Covariance;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.operator.TiledOperator;
import org.covsketch.simd.ArrayLoops;
import org.covsketch.support.Workers;
import org.jspecify.annotations.Nullable;

/** An Ω with independent columns, which is stored whole. */
final class DenseTestMatrix extends TestMatrix {
    private static final int TILE = 512;

    private final Sketch kind;
    private final long seed;

    /** Ω, drawn on first use with that caller's workers. Threads that race draw the same entries. */
    private volatile @Nullable Matrix drawn;

    DenseTestMatrix(Sketch kind, int rows, int columns, long seed) {
        super(rows, columns);
        this.kind = kind;
        this.seed = seed;
    }

    @Override
    Matrix pass(Covariance k, Workers workers) {
        return new TiledOperator(k, workers).times(entries(workers));
    }

    @Override
    void sketchRows(Tiles a, Matrix product, Workers workers) {
        Matrix omega = entries(workers);
        workers.forRanges(product.rows(), TILE, (firstRow, height) -> {
            Matrix space = Matrix.zeros(height, Math.min(TILE, rows())), strip = product.rowRange(firstRow, height);
            for (int first = 0; first < rows(); first += TILE) {
                Matrix tile = space.columnRange(0, Math.min(TILE, rows() - first));
                a.fill(firstRow, first, tile);
                Gemm.multiply(Form.NN, 1, tile, omega.rowRange(first, tile.columns()), 1, strip, Workers.SERIAL);
            }
        });
    }

    @Override
    void transposeTimes(Matrix x, Matrix product, Workers workers) {
        Gemm.multiply(Form.TN, 1, entries(workers), x, 1, product, workers);
    }

    @Override
    void times(Matrix c, Matrix product, Workers workers) {
        Gemm.multiply(Form.NN, 1, entries(workers), c, 1, product, workers);
    }

    private Matrix entries(Workers workers) {
        Matrix known = drawn;
        if (known != null) {
            return known;
        }
        Matrix omega = Matrix.zeros(rows(), columns());
        workers.withListener((_, _) -> {}).forEach(columns(), () -> new double[rows()], (column, j) -> {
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
