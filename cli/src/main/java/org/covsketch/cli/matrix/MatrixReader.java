package org.covsketch.cli.matrix;

import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.covsketch.cli.output.FileErrors;
import org.covsketch.cli.table.NumericTable;
import org.covsketch.cli.table.Source;
import org.covsketch.cli.table.TableFormat;
import org.covsketch.kernel.Covariance;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Memory;
import org.covsketch.support.Workers;

/**
 * Reads matrices in any {@link MatrixFormat}. Bad input is an {@link IllegalArgumentException} with the place.
 *
 * @param format what the user has said about CSV files
 * @param warnings takes a line for whatever was assumed
 */
public record MatrixReader(TableFormat format, Consumer<String> warnings) {
    /** Reads a finite matrix, such as right-hand sides or points, onto the heap. */
    public Contents read(Path path) {
        Source source = Source.of(path, format.encoding(), warnings);
        Stored stored = open(path, source);
        int rows = stored.rows();
        int columns = stored.columns();
        Memory.require(2.0 * rows * columns, "the " + rows + " x " + columns + " matrix in " + source, "split it");
        Matrix runs = stored.byRows() ? Matrix.zeros(columns, rows) : Matrix.zeros(rows, columns);
        stored.copy(0, 0, runs);
        stored.requireFinite(source, 0, 0, runs);
        return new Contents(stored.byRows() ? runs.transpose() : runs, stored.vector());
    }

    /**
     * Reads a square, finite matrix that is symmetric to within the file's rounding, which becomes its
     * {@link Covariance#precision}. A {@code .npy} file is mapped, so it may be larger than the heap.
     */
    public Covariance covariance(Path path, Workers workers) {
        Source source = Source.of(path, format.encoding(), warnings);
        return StoredCovariance.of(source, open(path, source), workers);
    }

    static void requireShape(Source source, long rows, long columns) {
        if (Math.min(rows, columns) < 1 || Math.max(rows, columns) > Memory.LONGEST_ARRAY) {
            throw source.error("the matrix is " + rows + " x " + columns + ", but each size must be from 1 to "
                    + Memory.LONGEST_ARRAY);
        }
    }

    private Stored open(Path path, Source source) {
        try {
            return switch (MatrixFormat.of(path)) {
                case NPY -> Npy.map(source);
                case MATRIX_MARKET -> MatrixMarket.read(source);
                case CSV -> {
                    NumericTable table = NumericTable.read(source, format);
                    yield Stored.of(table.values(), table.rounding());
                }
            };
        } catch (IOException e) {
            throw FileErrors.reading(source, e);
        }
    }

    /**
     * What a file holds.
     *
     * @param matrix the entries
     * @param vector whether it was a one-dimensional array, now one column, whose solution should be written likewise
     */
    public record Contents(Matrix matrix, boolean vector) {}
}
