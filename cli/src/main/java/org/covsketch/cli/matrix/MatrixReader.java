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
        return read(path, (_, _) -> true);
    }

    /** Reads what should be columns of the given length, or one such row. The caller checks that it is. */
    public Contents readVectors(Path path, int length) {
        return read(path, (rows, columns) -> rows == length || (rows == 1 && columns == length));
    }

    private Contents read(Path path, Shape wanted) {
        Source source = Source.of(path, format.encoding(), warnings);
        Stored stored = open(path, source, wanted);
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
        return StoredCovariance.of(source, open(path, source, (rows, columns) -> rows == columns), workers);
    }

    private Stored open(Path path, Source source, Shape wanted) {
        try {
            return switch (MatrixFormat.of(path)) {
                case NPY -> Npy.map(source);
                case MATRIX_MARKET -> MatrixMarket.read(source);
                case CSV -> readTable(source, wanted);
            };
        } catch (IOException e) {
            throw FileErrors.reading(source, e);
        }
    }

    /** Only the shape can tell a header of 0, 1, … from a row of numbers. */
    private Stored readTable(Source source, Shape wanted) {
        NumericTable table = NumericTable.read(source, format);
        Matrix values = table.values();
        int rows = values.rows(), columns = values.columns();
        if (table.mayStartWithHeader() && !wanted.fits(rows, columns) && wanted.fits(rows - 1, columns)) {
            warnings.accept(source + ": the first row only numbers the columns, and is taken for a header");
            values = values.rowRange(1, rows - 1).copy();
        }
        return Stored.of(values, table.rounding());
    }

    @FunctionalInterface
    private interface Shape {
        boolean fits(int rows, int columns);
    }

    /**
     * What a file holds.
     *
     * @param matrix the entries
     * @param vector whether it was a one-dimensional array, now one column, whose solution should be written likewise
     */
    public record Contents(Matrix matrix, boolean vector) {}
}
