package org.covsketch.matrix.internal;

import java.util.stream.IntStream;
import org.covsketch.lapack.Lapack;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Pick;

/**
 * The eigenpairs of a symmetric matrix, largest first.
 *
 * @param values one column of eigenvalues
 * @param vectors an orthonormal eigenvector in each column
 */
public record Eigen(Matrix values, Matrix vectors) {
    /** Reads the lower triangle, and leaves the matrix as it is. */
    public static Eigen of(Matrix symmetric) {
        int n = symmetric.rows();
        Matrix vectors = symmetric.copy();
        double[] ascending = Lapack.eigen(Dense.block(vectors));
        int[] reversed = IntStream.range(0, n).map(i -> n - 1 - i).toArray();
        double[] descending = Pick.at(ascending, reversed);
        return new Eigen(Matrix.wrap(descending), Dense.selectColumns(vectors, reversed));
    }

    public double value(int index) {
        return values.get(index, 0);
    }
}
