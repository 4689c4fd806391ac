package org.covsketch.cli.matrix;

import java.lang.foreign.MemorySegment;
import java.util.Objects;
import org.covsketch.cli.table.Source;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Memory;

/**
 * A matrix as its file holds it, mapped or on the heap, with entries not yet checked.
 *
 * @param data the entries
 * @param element how each is stored
 * @param rows the number of rows
 * @param columns the number of columns
 * @param byRows whether rows are contiguous, rather than columns
 * @param vector whether the file has one dimension only
 * @param rounding the entries' relative rounding error
 */
record Stored(
        MemorySegment data, Element element, int rows, int columns, boolean byRows, boolean vector, double rounding) {
    /** Returns a view of a matrix that fills its array. */
    static Stored of(Matrix matrix, double rounding) {
        return new Stored(
                MemorySegment.ofArray(matrix.data()),
                Element.NATIVE_DOUBLE,
                matrix.rows(),
                matrix.columns(),
                false,
                false,
                rounding);
    }

    static void requireShape(Source source, long rows, long columns) {
        if (Math.min(rows, columns) < 1 || Math.max(rows, columns) > Memory.LONGEST_ARRAY) {
            throw source.error("the matrix is " + rows + " x " + columns + ", but each size must be from 1 to "
                    + Memory.LONGEST_ARRAY);
        }
    }

    /** Copies a block in storage order: of the matrix if columns are contiguous, and else of its transpose. */
    void copy(int firstInRun, int firstRun, Matrix tile) {
        int runLength = byRows ? columns : rows;
        Objects.checkFromIndexSize(firstInRun, tile.rows(), runLength);
        for (int j = 0; j < tile.columns() && tile.rows() > 0; j++) {
            element.copy(
                    data, ((long) firstRun + j) * runLength + firstInRun, tile.data(), tile.index(0, j), tile.rows());
        }
    }

    /** Refuses a block, copied from the given place, that is not finite. */
    void requireFinite(Source source, int firstInRun, int firstRun, Matrix tile) {
        double[] entries = tile.data();
        for (int j = 0; j < tile.columns(); j++) {
            for (int i = 0; i < tile.rows(); i++) {
                if (!Double.isFinite(entries[tile.index(i, j)])) {
                    throw source.error(
                            "the matrix is not finite: " + describe(firstInRun + i, firstRun + j, tile.get(i, j)));
                }
            }
        }
    }

    /** Describes an entry for a message, counting from 1. */
    String describe(int inRun, int run, double value) {
        return "row " + ((byRows ? run : inRun) + 1) + ", column " + ((byRows ? inRun : run) + 1) + " is " + value;
    }
}
