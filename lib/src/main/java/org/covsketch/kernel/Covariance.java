package org.covsketch.kernel;

import org.covsketch.InvalidInputException;
import org.covsketch.kernel.internal.DenseCovariance;
import org.covsketch.kernel.internal.EntryCovariance;
import org.covsketch.kernel.internal.KernelCovariance;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Check;

/**
 * A symmetric positive semidefinite matrix K that fills any tile on request, and so need never be stored.
 *
 * <p>To supply whole tiles, implement {@link #size} and {@link #fill(int, int, Matrix)}. Implementations are called from several threads at once.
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

    /**
     * Returns the relative rounding error of the entries, by which factorisations tell rounding from a matrix that is
     * indefinite. The default, 2⁻⁵³, suits entries computed in double precision.
     */
    default double precision() {
        return 0x1p-53;
    }

    /**
     * Returns the kernel's matrix at a copy of the points, one to a row, with any white noise on the diagonal. It
     * stores only the points.
     */
    static Covariance of(Kernel kernel, double[][] points) {
        Check.atLeast("the number of points", points.length, 1);
        for (int i = 0; i < points.length; i++) {
            if (points[i].length != points[0].length) {
                throw new InvalidInputException(
                        "points[" + i + "] has " + points[i].length + " inputs, but points[0] has " + points[0].length);
            }
        }
        return new KernelCovariance(kernel, DenseCovariance.requireFinite("points", Matrix.ofRows(points)));
    }

    /** Returns a copy of a matrix given by its rows, checked as by {@link #of(Matrix)}. */
    static Covariance of(double[][] matrix) {
        return new DenseCovariance(Matrix.ofRows(matrix));
    }

    /**
     * Returns a copy of a square, finite and symmetric matrix, in O(n²). Mirrored entries that differ by at most
     * 10⁻¹² √(Kᵢᵢ Kⱼⱼ) are taken to differ by rounding, and averaged.
     *
     * @throws IllegalArgumentException with the place of an entry that breaks these rules
     */
    static Covariance of(Matrix matrix) {
        return new DenseCovariance(matrix.copy());
    }

    /** Returns the matrix whose entries a function computes on request. One that is not finite is refused when met. */
    static Covariance ofEntries(int size, Entries entries) {
        return new EntryCovariance(Check.atLeast("size", size, 1), entries);
    }

    /** The entries of a symmetric matrix. The function is called from several threads at once. */
    @FunctionalInterface
    interface Entries {
        /** Returns the entry in a row and column, both counted from 0. */
        double get(int row, int column);
    }
}
