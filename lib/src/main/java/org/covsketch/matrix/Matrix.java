package org.covsketch.matrix;

import java.util.Arrays;
import java.util.Objects;
import org.covsketch.InsufficientMemoryException;
import org.covsketch.InvalidInputException;
import org.covsketch.support.Memory;

/**
 * A dense column-major matrix on the heap, or a view of a block of one.
 *
 * <p>Entry (i, j) is {@code data()[index(i, j)]}, and each column is contiguous. A matrix is as mutable as the array
 * behind it: threads may read it together, or write to blocks that do not overlap.
 */
public final class Matrix {
    private static final int TRANSPOSE_BLOCK = 8;

    private final double[] data;
    private final int offset;
    private final int rows;
    private final int columns;
    private final int stride;

    private Matrix(double[] data, int offset, int rows, int columns, int stride) {
        this.data = data;
        this.offset = offset;
        this.rows = rows;
        this.columns = columns;
        this.stride = stride;
    }

    /** Returns a new matrix of zeros. */
    public static Matrix zeros(int rows, int columns) {
        long entries = (long) rows * columns;
        if (rows < 0 || columns < 0 || entries > Memory.LONGEST_ARRAY) {
            throw new InsufficientMemoryException("a " + rows + " × " + columns + " matrix does not fit in one array");
        }
        return new Matrix(new double[(int) entries], 0, rows, columns, Math.max(1, rows));
    }

    /** Returns a new identity matrix. */
    public static Matrix identity(int size) {
        Matrix identity = zeros(size, size);
        for (int i = 0; i < size; i++) {
            identity.set(i, i, 1);
        }
        return identity;
    }

    /** Returns a view of the start of a column-major array. */
    public static Matrix wrap(double[] data, int rows, int columns) {
        if (rows < 0 || columns < 0 || (long) rows * columns > data.length) {
            throw new InvalidInputException(
                    "data has " + data.length + " entries, too few for " + rows + " × " + columns);
        }
        return new Matrix(data, 0, rows, columns, Math.max(1, rows));
    }

    /** Returns a view of an array as one column. */
    public static Matrix wrap(double[] column) {
        return wrap(column, column.length, 1);
    }

    /** Returns a copy of the given rows, which must be equally long. */
    public static Matrix ofRows(double[][] rows) {
        Matrix matrix = zeros(rows.length, rows.length == 0 ? 0 : rows[0].length);
        for (int i = 0; i < rows.length; i++) {
            if (rows[i].length != matrix.columns) {
                throw new InvalidInputException(
                        "row " + i + " has " + rows[i].length + " entries, but row 0 has " + matrix.columns);
            }
            for (int j = 0; j < matrix.columns; j++) {
                matrix.data[matrix.index(i, j)] = rows[i][j];
            }
        }
        return matrix;
    }

    /** Returns the number of rows. */
    public int rows() {
        return rows;
    }

    /** Returns the number of columns. */
    public int columns() {
        return columns;
    }

    /** Returns the array behind this matrix, not a copy. */
    public double[] data() {
        return data;
    }

    /** Returns the distance in {@link #data} from one column to the next. */
    public int stride() {
        return stride;
    }

    /** Returns where an entry is in {@link #data}, without checking the bounds. */
    public int index(int row, int column) {
        return offset + row + column * stride;
    }

    /** Returns one entry. */
    public double get(int row, int column) {
        return data[index(Objects.checkIndex(row, rows), Objects.checkIndex(column, columns))];
    }

    /** Sets one entry. */
    public void set(int row, int column, double value) {
        data[index(Objects.checkIndex(row, rows), Objects.checkIndex(column, columns))] = value;
    }

    /** Adds to one entry. */
    public void add(int row, int column, double value) {
        data[index(Objects.checkIndex(row, rows), Objects.checkIndex(column, columns))] += value;
    }

    /** Returns a view of a block. */
    public Matrix block(int firstRow, int firstColumn, int rows, int columns) {
        Objects.checkFromIndexSize(firstRow, rows, this.rows);
        Objects.checkFromIndexSize(firstColumn, columns, this.columns);
        return new Matrix(data, rows == 0 || columns == 0 ? 0 : index(firstRow, firstColumn), rows, columns, stride);
    }

    /** Returns a view of consecutive rows. */
    public Matrix rowRange(int first, int count) {
        return block(first, 0, count, columns);
    }

    /** Returns a view of consecutive columns. */
    public Matrix columnRange(int first, int count) {
        return block(0, first, rows, count);
    }

    /** Returns a copy of the given rows, in the given order. */
    public Matrix selectRows(int[] indices) {
        Matrix selected = zeros(indices.length, columns);
        for (int j = 0; j < columns; j++) {
            for (int i = 0, from = index(0, j), to = selected.index(0, j); i < indices.length; i++) {
                selected.data[to + i] = data[from + Objects.checkIndex(indices[i], rows)];
            }
        }
        return selected;
    }

    /** Returns a copy of one row. */
    public double[] row(int row) {
        double[] values = new double[columns];
        Arrays.setAll(values, column -> get(row, column));
        return values;
    }

    /** Returns a copy of one column. */
    public double[] column(int column) {
        int start = rows == 0 ? 0 : index(0, Objects.checkIndex(column, columns));
        return Arrays.copyOfRange(data, start, start + rows);
    }

    /** Returns a copy as an array of rows. */
    public double[][] toRows() {
        double[][] copy = new double[rows][];
        Arrays.setAll(copy, this::row);
        return copy;
    }

    /** Returns a copy that shares nothing with this matrix. */
    public Matrix copy() {
        return zeros(rows, columns).assign(this);
    }

    /** Returns a transposed copy. */
    public Matrix transpose() {
        return zeros(columns, rows).assignTranspose(this);
    }

    /** Copies the entries of a matrix of the same shape into this one, and returns this one. */
    public Matrix assign(Matrix source) {
        requireShape(source.rows, source.columns);
        for (int j = 0; j < columns && rows > 0; j++) {
            System.arraycopy(source.data, source.index(0, j), data, index(0, j), rows);
        }
        return this;
    }

    /** Copies the transpose of a matrix that does not overlap this one into this one, and returns this one. */
    public Matrix assignTranspose(Matrix source) {
        requireShape(source.columns, source.rows);
        for (int first = 0; first < rows; first += TRANSPOSE_BLOCK) {
            int end = Math.min(rows, first + TRANSPOSE_BLOCK);
            for (int j = 0; j < columns; j++) {
                for (int i = first; i < end; i++) {
                    data[index(i, j)] = source.data[source.index(j, i)];
                }
            }
        }
        return this;
    }

    /** Sets every entry, and returns this matrix. */
    public Matrix fill(double value) {
        for (int j = 0; j < columns && rows > 0; j++) {
            Arrays.fill(data, index(0, j), index(rows, j), value);
        }
        return this;
    }

    @Override
    public String toString() {
        return rows + " × " + columns + " matrix";
    }

    private void requireShape(int rows, int columns) {
        if (rows != this.rows || columns != this.columns) {
            throw new InvalidInputException("source gives " + rows + " × " + columns + " entries for a " + this);
        }
    }
}
