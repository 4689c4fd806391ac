package org.covsketch.kernel.internal;

import java.util.Arrays;
import org.covsketch.InvalidInputException;
import org.covsketch.kernel.Covariance;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.support.Check;
import org.covsketch.support.Memory;

/** A matrix that is stored whole. */
public final class DenseCovariance implements Covariance {
    /** Leaves room for the rounding of the long sums that usually produce such a matrix. */
    private static final double ASYMMETRY = 1e-12;

    private static final int BAND = 32;

    private final Matrix matrix;

    /** Checks the matrix and keeps it. If it is ours to change, it is made exactly symmetric. */
    public DenseCovariance(Matrix matrix, boolean owned) {
        int n = Check.atLeast("the size of matrix", matrix.rows(), 1);
        Check.that(n == matrix.columns(), "matrix must be square, but is %s × %s", n, matrix.columns());
        this.matrix = Dense.requireFinite("matrix", matrix);
        double[] sd = new double[n];
        Arrays.setAll(sd, i -> Math.sqrt(Math.abs(matrix.get(i, i))));
        // A band of columns at a time, so that the mirrored reads share cache lines.
        for (int first = 0; first < n; first += BAND) {
            for (int i = first; i < n; i++) {
                for (int j = first; j < Math.min(i, first + BAND); j++) {
                    symmetrise(i, j, ASYMMETRY * sd[i] * sd[j], owned);
                }
            }
        }
    }

    /** Refuses to copy a matrix that would not fit beside the caller's own. */
    public static void requireRoomForCopy(double rows, double columns) {
        Memory.require(1.5 * rows * columns, "copying the matrix", "use Covariance.wrap, which makes no copy");
    }

    @Override
    public int size() {
        return matrix.rows();
    }

    @Override
    public void fill(int firstRow, int firstColumn, Matrix tile) {
        tile.assign(matrix.block(firstRow, firstColumn, tile.rows(), tile.columns()));
    }

    @Override
    public void fill(int[] rows, int[] columns, Matrix tile) {
        for (int j = 0; j < columns.length; j++) {
            for (int i = 0; i < rows.length; i++) {
                tile.set(i, j, matrix.get(rows[i], columns[j]));
            }
        }
    }

    private void symmetrise(int i, int j, double tolerance, boolean owned) {
        double below = matrix.get(i, j), above = matrix.get(j, i);
        if (Math.abs(below - above) > tolerance) {
            throw new InvalidInputException("matrix is not symmetric: [" + i + "][" + j + "] is " + below + ", but ["
                    + j + "][" + i + "] is " + above);
        }
        if (owned) {
            double mean = below + (above - below) / 2;
            matrix.set(i, j, mean);
            matrix.set(j, i, mean);
        }
    }
}
