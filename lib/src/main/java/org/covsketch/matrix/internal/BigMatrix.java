package org.covsketch.matrix.internal;

import org.covsketch.matrix.Matrix;
import org.covsketch.support.Memory;
import org.covsketch.support.WorkArray;

/**
 * A matrix that is read a block at a time, so that it may pass 2³¹ entries, lie in a file, or be computed on demand.
 *
 * <p>A tall factor is kept transposed in one of these: each column holds the features of one point, and a panel of
 * columns is a block of the factor's rows.
 */
public interface BigMatrix {
    /** The columns of a panel. Just under a power of two, so that panels with their headers fill G1's regions. */
    int PANEL = 1020;

    /** The share of the memory budget that one big matrix may take on the heap. */
    double HEAP_SHARE = 0.5;

    int rows();

    int columns();

    /** Returns a block within one panel. It may be a view, so must not be changed. */
    Matrix read(int firstRow, int firstColumn, int rows, int columns);

    /** Returns a block as {@link #read} does, but makes any copy in the given space. */
    default Matrix read(int firstRow, int firstColumn, int rows, int columns, WorkArray space) {
        return read(firstRow, firstColumn, rows, columns);
    }

    /** Returns whole columns within one panel, as {@link #read} does. */
    default Matrix readColumns(int first, int count) {
        return read(0, first, rows(), count);
    }

    /** Copies the given columns to the top left of the target, and returns that part of it. */
    default Matrix gather(int[] columns, Matrix target) {
        var space = new WorkArray();
        for (int j = 0; j < columns.length; j++) {
            target.block(0, j, rows(), 1).assign(read(0, columns[j], rows(), 1, space));
        }
        return target.block(0, 0, rows(), columns.length);
    }

    /** Returns a copy of the given columns. */
    default Matrix gather(int[] columns) {
        return gather(columns, Matrix.zeros(rows(), columns.length));
    }

    /** Returns a view of the first rows. */
    default BigMatrix top(int rows) {
        return rows == rows() ? this : of(rows, columns(), this::read);
    }

    static BigMatrix of(Matrix matrix) {
        return of(matrix.rows(), matrix.columns(), matrix::block);
    }

    static BigMatrix of(int rows, int columns, Reader reader) {
        record Read(int rows, int columns, Reader reader) implements BigMatrix {
            @Override
            public Matrix read(int firstRow, int firstColumn, int height, int width) {
                return reader.read(firstRow, firstColumn, height, width);
            }
        }
        return new Read(rows, columns, reader);
    }

    /** Returns whether {@link Writable#allocate} would stay on the heap. */
    static boolean fitsHeap(int rows, int columns) {
        return (double) rows * columns <= HEAP_SHARE * Memory.budget();
    }

    /** The source of a matrix's blocks. */
    @FunctionalInterface
    interface Reader {
        Matrix read(int firstRow, int firstColumn, int rows, int columns);
    }

    /** A big matrix that can be written. Threads may write to different panels at once. */
    interface Writable extends BigMatrix {
        /** Returns a matrix of zeros: on the heap where it fits, and otherwise in a temporary file. */
        static Writable allocate(int rows, int columns) {
            return fitsHeap(rows, columns) ? new HeapPanels(rows, columns) : MappedMatrix.temporary(rows, columns);
        }

        /** Overwrites a block within one panel. */
        void write(int firstRow, int firstColumn, Matrix block);
    }
}
