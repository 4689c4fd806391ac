package org.covsketch.kernel;

import org.covsketch.matrix.Matrix;

/**
 * A symmetric positive semidefinite matrix K that fills any tile on request, and so need never be stored.
 *
 * <p>Implementations are called from several threads at once.
 */
public interface Covariance {
    /** Returns n, the number of rows and of columns. */
    int size();

    /** Overwrites the tile with the entries of K from the given row and column on. */
    void fill(int firstRow, int firstColumn, Matrix tile);

    /** Overwrites the tile with consecutive rows of the chosen columns. */
    default void fill(int firstRow, int[] columns, Matrix tile) {
        for (int j = 0; j < columns.length; j++) {
            fill(firstRow, columns[j], tile.columnRange(j, 1));
        }
    }

    /** Overwrites the tile with the chosen rows of the chosen columns. */
    default void fill(int[] rows, int[] columns, Matrix tile) {
        for (int i = 0; i < rows.length; i++) {
            fill(rows[i], columns, tile.rowRange(i, 1));
        }
    }

    /** Returns the diagonal, in a new array. */
    default double[] diagonal() {
        double[] diagonal = new double[size()];
        Matrix entries = Matrix.wrap(diagonal);
        for (int i = 0; i < diagonal.length; i++) {
            fill(i, i, entries.rowRange(i, 1));
        }
        return diagonal;
    }
}
