package org.covsketch.kernel;

import java.util.function.UnaryOperator;
import org.covsketch.InvalidInputException;
import org.covsketch.kernel.internal.CenteredCovariance;
import org.covsketch.kernel.internal.DenseCovariance;
import org.covsketch.kernel.internal.EntryCovariance;
import org.covsketch.kernel.internal.FactorCovariance;
import org.covsketch.kernel.internal.KernelCovariance;
import org.covsketch.kernel.internal.Multiplying;
import org.covsketch.kernel.internal.OperatorCovariance;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Passes;
import org.covsketch.support.Check;
import org.covsketch.support.Workers;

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

    /** Returns KX, on every processor: from one pass over the entries, unless K is a factor or an operator. */
    default Matrix times(Matrix x) {
        Dense.requireOperand("x", x, size());
        return this instanceof Multiplying own
                ? own.times(x, Workers.common())
                : Passes.times(size(), this::fill, x, Workers.common());
    }

    /** Returns K less its row and column means, as kernel PCA needs it. Those take one product, and nothing else is stored. */
    default Covariance centered() {
        return new CenteredCovariance(this);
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
        return new KernelCovariance(kernel, Dense.requireFinite("points", Matrix.ofRows(points)));
    }

    /** Returns a copy of a matrix given by its rows, checked as by {@link #of(Matrix)}. */
    static Covariance of(double[][] matrix) {
        DenseCovariance.requireRoomForCopy(matrix.length, matrix.length);
        return new DenseCovariance(Matrix.ofRows(matrix), true);
    }

    /**
     * Returns a copy of a square, finite and symmetric matrix, in O(n²). Mirrored entries that differ by at most
     * 10⁻¹² √(Kᵢᵢ Kⱼⱼ) are taken to differ by rounding, and averaged.
     *
     * @throws IllegalArgumentException with the place of an entry that breaks these rules
     */
    static Covariance of(Matrix matrix) {
        DenseCovariance.requireRoomForCopy(matrix.rows(), matrix.columns());
        return new DenseCovariance(matrix.copy(), true);
    }

    /** Returns the matrix itself, checked as by {@link #of(Matrix)} but neither copied nor changed. The caller must not change it either. */
    static Covariance wrap(Matrix k) {
        return new DenseCovariance(k, false);
    }

    /**
     * Returns K = BBᵀ for a copy of B, which has n rows and r columns. With a noise for each row it is a factor model, which
     * Woodbury's identity inverts exactly, in O(nr²).
     */
    static Covariance ofFactor(Matrix b) {
        return new FactorCovariance(Dense.requireFinite("b", b).transpose());
    }

    /** Returns the sample covariance of the columns of X, whose m rows are observations, with the divisor m − 1. It is a factor of m columns, and is never formed. */
    static Covariance ofSamples(Matrix x) {
        return FactorCovariance.ofSamples(x);
    }

    /**
     * Returns the matrix that is known only by its products with blocks of columns. The function is called by one thread at a
     * time, and may overwrite its argument. {@link #fill} and {@link #diagonal} refuse, as does a method that needs them.
     */
    static Covariance ofOperator(int n, UnaryOperator<Matrix> times) {
        return new OperatorCovariance(n, times);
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
