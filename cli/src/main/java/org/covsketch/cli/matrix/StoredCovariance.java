package org.covsketch.cli.matrix;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicBoolean;
import org.covsketch.cli.table.Source;
import org.covsketch.kernel.Covariance;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Workers;

/** A covariance whose tiles are copied from a stored matrix, and averaged with their mirror images if those differ. */
final class StoredCovariance implements Covariance {
    private static final int TILE = 128;

    /** A matrix that was computed in its own precision is off by several roundings, not one. */
    private static final double BINARY_ROUNDINGS = 16;

    private static final double LEAST_TOLERANCE = 1e-12;

    private final Stored stored;
    private final boolean symmetric;

    private StoredCovariance(Stored stored, boolean symmetric) {
        this.stored = stored;
        this.symmetric = symmetric;
    }

    /** Checks, in one pass, that the matrix is square, finite and symmetric to within its rounding. */
    static Covariance of(Source source, Stored stored, Workers workers) {
        int n = stored.rows();
        if (n != stored.columns()) {
            throw source.error("the matrix is not square: it has " + n + " rows and " + stored.columns() + " columns");
        }
        double[] scales = scales(new StoredCovariance(stored, true).diagonal(), stored);
        var symmetric = new AtomicBoolean(true);
        workers.forRanges(n, TILE, (firstColumn, columns) -> {
            if (!checkStrip(source, stored, scales, firstColumn, columns)) {
                symmetric.set(false);
            }
        });
        return new StoredCovariance(stored, symmetric.get());
    }

    @Override
    public int size() {
        return stored.rows();
    }

    @Override
    public double precision() {
        return stored.rounding();
    }

    @Override
    public void fill(int firstRow, int firstColumn, Matrix tile) {
        stored.copy(firstRow, firstColumn, tile);
        if (!symmetric) {
            averageWithMirror(firstRow, firstColumn, tile);
        }
    }

    private void averageWithMirror(int firstRow, int firstColumn, Matrix tile) {
        double[] entries = tile.data();
        Matrix buffer = Matrix.zeros(tile.columns(), Math.min(TILE, tile.rows()));
        for (int first = 0; first < tile.rows(); first += TILE) {
            Matrix mirror = buffer.columnRange(0, Math.min(TILE, tile.rows() - first));
            stored.copy(firstColumn, firstRow + first, mirror);
            for (int j = 0; j < tile.columns(); j++) {
                for (int i = 0; i < mirror.columns(); i++) {
                    int at = tile.index(first + i, j);
                    entries[at] = 0.5 * entries[at] + 0.5 * mirror.data()[mirror.index(j, i)];
                }
            }
        }
    }

    /** Returns s, such that entries (i, j) and (j, i) may differ by sᵢ·sⱼ. */
    private static double[] scales(double[] diagonal, Stored stored) {
        // Text may be printed to a fixed number of decimals, which rounds small entries as coarsely as the largest.
        boolean printed = stored.rounding() > stored.element().rounding();
        double largest = Arrays.stream(diagonal).map(Math::abs).max().orElse(0);
        double tolerance = Math.max(LEAST_TOLERANCE, stored.rounding() * (printed ? 2.5 : BINARY_ROUNDINGS));
        return Arrays.stream(diagonal)
                .map(entry -> Math.sqrt(tolerance * (printed ? largest : Math.abs(entry))))
                .toArray();
    }

    /** Checks some columns from the diagonal down against their mirror image, and returns whether they equal it. */
    private static boolean checkStrip(Source source, Stored stored, double[] scales, int firstColumn, int columns) {
        Matrix below = Matrix.zeros(TILE, columns);
        Matrix above = Matrix.zeros(columns, TILE);
        boolean equal = true;
        for (int firstRow = firstColumn; firstRow < scales.length; firstRow += TILE) {
            int rows = Math.min(TILE, scales.length - firstRow);
            stored.copy(firstRow, firstColumn, below.rowRange(0, rows));
            stored.copy(firstColumn, firstRow, above.columnRange(0, rows));
            stored.requireFinite(source, firstRow, firstColumn, below.rowRange(0, rows));
            stored.requireFinite(source, firstColumn, firstRow, above.columnRange(0, rows));
            for (int j = 0; j < columns; j++) {
                for (int i = 0; i < rows; i++) {
                    double entry = below.data()[below.index(i, j)];
                    double mirrored = above.data()[above.index(j, i)];
                    equal &= entry == mirrored;
                    if (Math.abs(entry - mirrored) > scales[firstRow + i] * scales[firstColumn + j]) {
                        throw source.error(
                                "the matrix is not symmetric: " + stored.describe(firstRow + i, firstColumn + j, entry)
                                        + ", but " + stored.describe(firstColumn + j, firstRow + i, mirrored));
                    }
                }
            }
        }
        return equal;
    }
}
