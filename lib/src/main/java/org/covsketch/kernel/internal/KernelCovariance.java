package org.covsketch.kernel.internal;

import java.util.Arrays;
import java.util.Objects;
import org.covsketch.kernel.Covariance;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.support.Pick;
import org.jspecify.annotations.Nullable;

/** The matrix of a kernel at some points, with the kernel's white noise on its diagonal. */
public final class KernelCovariance implements Covariance {
    private final Kernel kernel;
    private final Matrix points;
    private final double white;

    /** A map is applied once: these are the kernel behind it, what that sees, and any factors of the signal. */
    private final Kernel inner;

    private final Matrix coordinates;
    private final double @Nullable [] factors;

    /** Keeps the points, which the caller has checked and will not change. */
    public KernelCovariance(Kernel kernel, Matrix points) {
        Kernels.checkInputs(kernel, points.columns());
        this.kernel = kernel;
        this.points = points;
        this.white = Kernels.whiteVariance(kernel);
        InputMap map = Kernels.map(kernel);
        inner = Kernels.unmapped(kernel);
        coordinates = map.coordinates(points);
        factors = map.has(InputMap.Part.SIGNAL) ? map.factors(InputMap.Part.SIGNAL, points) : null;
    }

    public Kernel kernel() {
        return kernel;
    }

    public Matrix points() {
        return points;
    }

    /** Returns the matrix of the kernel behind any map. K is that, with each row and column times the signal's factor. */
    public KernelCovariance unmapped() {
        return new KernelCovariance(inner, coordinates);
    }

    /** Returns each row of X times the signal's factor, in a new matrix if that varies. */
    public Matrix scaled(Matrix x) {
        return factors == null ? x : Dense.scaleRows(factors, x.copy());
    }

    @Override
    public int size() {
        return points.rows();
    }

    @Override
    public void fill(int firstRow, int firstColumn, Matrix tile) {
        inner.fill(
                coordinates.rowRange(firstRow, tile.rows()), coordinates.rowRange(firstColumn, tile.columns()), tile);
        if (factors != null) {
            Tiles.scale(
                    factors, firstRow, Arrays.copyOfRange(factors, firstColumn, firstColumn + tile.columns()), tile);
        }
        for (int j = 0; white > 0 && j < tile.columns(); j++) {
            addWhite(tile, firstColumn + j - firstRow, j);
        }
    }

    @Override
    public void fill(int firstRow, int[] columns, Matrix tile) {
        try (Scratch scratch = Scratch.open()) {
            inner.fill(coordinates.rowRange(firstRow, tile.rows()), gather(columns, scratch), tile);
        }
        if (factors != null) {
            Tiles.scale(factors, firstRow, Pick.at(factors, columns), tile);
        }
        for (int j = 0; white > 0 && j < columns.length; j++) {
            addWhite(tile, columns[j] - firstRow, j);
        }
    }

    @Override
    public void fill(int[] rows, int[] columns, Matrix tile) {
        try (Scratch scratch = Scratch.open()) {
            Matrix rowPoints = gather(rows, scratch);
            inner.fill(rowPoints, Arrays.equals(rows, columns) ? rowPoints : gather(columns, scratch), tile);
        }
        if (factors != null) {
            Tiles.scale(Pick.at(factors, rows), 0, Pick.at(factors, columns), tile);
        }
        for (int j = 0; white > 0 && j < columns.length; j++) {
            for (int i = 0; i < rows.length; i++) {
                if (rows[i] == columns[j]) {
                    addWhite(tile, i, j);
                }
            }
        }
    }

    @Override
    public double[] diagonal() {
        return Arrays.stream(kernel.diagonal(points))
                .map(entry -> entry + white)
                .toArray();
    }

    private void addWhite(Matrix tile, int row, int column) {
        if (row >= 0 && row < tile.rows()) {
            tile.add(row, column, white);
        }
    }

    private Matrix gather(int[] indices, Scratch scratch) {
        Matrix chosen = scratch.matrix(indices.length, points.columns());
        double[] from = coordinates.data(), to = chosen.data();
        for (int k = 0; k < points.columns(); k++) {
            int fromAt = coordinates.index(0, k), toAt = chosen.index(0, k);
            for (int i = 0; i < indices.length; i++) {
                to[toAt + i] = from[fromAt + Objects.checkIndex(indices[i], points.rows())];
            }
        }
        return chosen;
    }
}
