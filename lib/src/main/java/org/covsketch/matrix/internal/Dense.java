package org.covsketch.matrix.internal;

import java.util.Arrays;
import java.util.Objects;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.covsketch.lapack.Block;
import org.covsketch.matrix.Matrix;
import org.covsketch.simd.ArrayLoops;
import org.covsketch.support.Check;
import org.covsketch.support.Mean;

/** Entrywise and column-by-column operations on matrices. */
public final class Dense {
    private static final ArrayLoops LOOPS = ArrayLoops.INSTANCE;
    private static final int MIRROR_BLOCK = 64;

    private Dense() {}

    /** Returns the matrix as LAPACK takes it, sharing its entries. */
    public static Block block(Matrix a) {
        return new Block(a.data(), a.index(0, 0), a.rows(), a.columns(), a.stride());
    }

    /** Returns a matrix of standard normal draws. */
    public static Matrix gaussian(int rows, int columns, RandomGenerator random) {
        Matrix draws = Matrix.zeros(rows, columns);
        Arrays.setAll(draws.data(), _ -> random.nextGaussian());
        return draws;
    }

    /** Returns the sum of the products of corresponding entries. */
    public static double dot(Matrix a, Matrix b) {
        double sum = 0;
        for (int j = 0; j < a.columns(); j++) {
            sum += dot(a, j, b, j);
        }
        return sum;
    }

    /** Returns the dot product of column i of A and column j of B. */
    public static double dot(Matrix a, int i, Matrix b, int j) {
        return LOOPS.dot(a.data(), a.index(0, i), b.data(), b.index(0, j), a.rows());
    }

    public static double dot(double[] x, double[] y) {
        return LOOPS.dot(x, 0, y, 0, x.length);
    }

    /** Returns the Frobenius norm. */
    public static double norm(Matrix a) {
        return Math.sqrt(dot(a, a));
    }

    /** Returns the Frobenius norm of entries whose squares may overflow or underflow. */
    public static double scaledNorm(Matrix a) {
        Matrix copy = a.copy();
        double largest = Arrays.stream(copy.data()).map(Math::abs).reduce(Double.MIN_NORMAL, Math::max);
        return largest * norm(scale(1 / largest, copy));
    }

    /** Returns the squared length of each column. */
    public static double[] squaredNorms(Matrix a) {
        double[] norms = new double[a.columns()];
        Arrays.setAll(norms, j -> dot(a, j, a, j));
        return norms;
    }

    /** Adds alpha·X to Y. */
    public static void add(double alpha, Matrix x, Matrix y) {
        for (int j = 0; j < x.columns(); j++) {
            LOOPS.axpy(alpha, x.data(), x.index(0, j), y.data(), y.index(0, j), x.rows());
        }
    }

    /** Multiplies A by alpha. A zero clears it whatever it held. */
    public static Matrix scale(double alpha, Matrix a) {
        if (alpha == 0) {
            return a.fill(0);
        }
        for (int j = 0; j < a.columns(); j++) {
            LOOPS.scale(alpha, a.data(), a.index(0, j), a.data(), a.index(0, j), a.rows());
        }
        return a;
    }

    /** Multiplies row i of A by {@code factors[i]}. */
    public static Matrix scaleRows(double[] factors, Matrix a) {
        for (int j = 0; j < a.columns(); j++) {
            LOOPS.multiply(1, factors, 0, a.data(), a.index(0, j), a.rows());
        }
        return a;
    }

    public static double[] diagonal(Matrix a) {
        double[] diagonal = new double[a.rows()];
        Arrays.setAll(diagonal, i -> a.get(i, i));
        return diagonal;
    }

    public static Matrix addToDiagonal(double value, Matrix a) {
        for (int i = 0; i < a.rows(); i++) {
            a.add(i, i, value);
        }
        return a;
    }

    /** Returns a copy of the given columns, in the given order. */
    public static Matrix selectColumns(Matrix a, int[] columns) {
        Matrix selected = Matrix.zeros(a.rows(), columns.length);
        for (int j = 0; j < columns.length; j++) {
            selected.columnRange(j, 1).assign(a.columnRange(columns[j], 1));
        }
        return selected;
    }

    /** Copies the lower triangle of a square matrix onto the upper. */
    public static Matrix mirrorLower(Matrix a) {
        for (int first = 0; first < a.rows(); first += MIRROR_BLOCK) {
            int size = Math.min(MIRROR_BLOCK, a.rows() - first), end = first + size, rest = a.rows() - end;
            for (int j = first; j < end; j++) {
                for (int i = j + 1; i < end; i++) {
                    a.set(j, i, a.get(i, j));
                }
            }
            a.block(first, end, size, rest).assignTranspose(a.block(end, first, rest, size));
        }
        return a;
    }

    /** Sets the entries above the diagonal to zero. */
    public static Matrix clearUpper(Matrix a) {
        for (int j = 1; j < a.columns(); j++) {
            a.block(0, j, Math.min(j, a.rows()), 1).fill(0);
        }
        return a;
    }

    /** Returns a copy of A with B below it. */
    public static Matrix stack(Matrix a, Matrix b) {
        Matrix both = Matrix.zeros(a.rows() + b.rows(), a.columns());
        both.rowRange(0, a.rows()).assign(a);
        both.rowRange(a.rows(), b.rows()).assign(b);
        return both;
    }

    /** Returns a copy of A with B to its right. */
    public static Matrix beside(Matrix a, Matrix b) {
        Matrix both = Matrix.zeros(a.rows(), a.columns() + b.columns());
        both.columnRange(0, a.columns()).assign(a);
        both.columnRange(a.columns(), b.columns()).assign(b);
        return both;
    }

    /** Returns the chosen columns of the identity of order n. */
    public static Matrix unitColumns(int n, int[] columns) {
        Matrix units = Matrix.zeros(n, columns.length);
        IntStream.range(0, columns.length).forEach(j -> units.set(columns[j], j, 1));
        return units;
    }

    /** Returns consecutive ones. */
    public static Matrix unitColumns(int n, int first, int count) {
        Objects.checkFromIndexSize(first, count, n);
        return unitColumns(n, IntStream.range(first, first + count).toArray());
    }

    /** Subtracts from each column its mean, and returns the matrix. */
    public static Matrix centerColumns(Matrix a) {
        for (int j = 0; j < a.columns(); j++) {
            double mean = Mean.average(a.column(j));
            for (int i = 0; i < a.rows(); i++) {
                a.add(i, j, -mean);
            }
        }
        return a;
    }

    /** Returns a caller's matrix, or throws unless it has so many rows and is finite. */
    public static Matrix requireOperand(String name, Matrix x, int rows) {
        Check.that(x.rows() == rows, "%s must have %s rows, but is a %s", name, rows, x);
        return requireFinite(name, x);
    }

    /** Returns the matrix, or throws with the place of an entry that is not finite. */
    public static Matrix requireFinite(String name, Matrix matrix) {
        for (int j = 0; j < matrix.columns(); j++) {
            // A finite sum of squares clears a whole column at once.
            for (int i = Double.isFinite(dot(matrix, j, matrix, j)) ? matrix.rows() : 0; i < matrix.rows(); i++) {
                requireFinite(name, i, j, matrix.get(i, j));
            }
        }
        return matrix;
    }

    public static double requireFinite(String name, int row, int column, double entry) {
        return Double.isFinite(entry) ? entry : Check.finite(name + "[" + row + "][" + column + "]", entry);
    }
}
