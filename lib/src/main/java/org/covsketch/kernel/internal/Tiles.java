package org.covsketch.kernel.internal;

import java.util.Arrays;
import org.covsketch.InvalidInputException;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.simd.ArrayLoops;
import org.covsketch.support.Check;

/** Checks and entrywise arithmetic on tiles. */
final class Tiles {
    private Tiles() {}

    static void checkShape(Matrix rows, Matrix columns, String name, Matrix tile) {
        checkSameInputs(rows.columns(), columns.columns());
        if (tile.rows() != rows.rows() || tile.columns() != columns.rows()) {
            throw new InvalidInputException(
                    name + " is a " + tile + ", but there are " + rows.rows() + " × " + columns.rows() + " pairs");
        }
    }

    static void checkSameInputs(int first, int second) {
        if (first != second) {
            throw new InvalidInputException("a point of " + first + " inputs is paired with one of " + second);
        }
    }

    static void checkGradient(Matrix rows, Matrix columns, Matrix weights, double[] gradient, int parameters) {
        checkShape(rows, columns, "weights", weights);
        Check.that(
                gradient.length >= parameters,
                "gradient has %s entries for %s parameters",
                gradient.length,
                parameters);
    }

    /** Returns the greatest entry of a column for a sign of 1, and the least for −1. */
    static double extreme(Matrix column, int sign) {
        double greatest = Double.NEGATIVE_INFINITY;
        for (int i = 0, at = column.index(0, 0); i < column.rows(); i++) {
            greatest = Math.max(greatest, sign * column.data()[at + i]);
        }
        return sign * greatest;
    }

    /** Returns whether two matrices are views of the same entries. */
    @SuppressWarnings("ReferenceEquality") // The very same array is meant.
    static boolean areSame(Matrix a, Matrix b) {
        return a.data() == b.data()
                && a.rows() == b.rows()
                && a.stride() == b.stride()
                && a.index(0, 0) == b.index(0, 0);
    }

    /** Returns Σᵢⱼ weightsᵢⱼ · k(rowᵢ, columnⱼ). */
    static double weightedSum(Kernel kernel, Matrix rows, Matrix columns, Matrix weights) {
        try (Scratch scratch = Scratch.open()) {
            Matrix tile = scratch.matrix(weights.rows(), weights.columns());
            kernel.fill(rows, columns, tile);
            double sum = 0;
            for (int j = 0; j < tile.columns(); j++) {
                sum += ArrayLoops.INSTANCE.dot(
                        tile.data(), tile.index(0, j), weights.data(), weights.index(0, j), tile.rows());
            }
            return sum;
        }
    }

    static double sum(Matrix tile) {
        return Arrays.stream(tile.copy().data()).sum();
    }

    /** Subtracts an origin from the points, and returns them. Near ones then keep their digits in a product. */
    static Matrix subtract(double[] origin, Matrix points) {
        double[] values = points.data();
        for (int k = 0; k < origin.length; k++) {
            double from = origin[k];
            for (int at = points.index(0, k), end = at + points.rows(); at < end; at++) {
                values[at] -= from;
            }
        }
        return points;
    }

    static void add(Matrix term, Matrix sum) {
        for (int j = 0; j < sum.columns(); j++) {
            ArrayLoops.INSTANCE.axpy(1, term.data(), term.index(0, j), sum.data(), sum.index(0, j), sum.rows());
        }
    }

    static void scale(double factor, Matrix tile) {
        for (int j = 0; j < tile.columns(); j++) {
            ArrayLoops.INSTANCE.scale(
                    factor, tile.data(), tile.index(0, j), tile.data(), tile.index(0, j), tile.rows());
        }
    }

    /** Multiplies each entry by a factor of its row, which start at an index, and by one of its column. */
    static void scale(double[] ofRows, int first, double[] ofColumns, Matrix tile) {
        for (int j = 0; j < tile.columns(); j++) {
            ArrayLoops.INSTANCE.multiply(ofColumns[j], ofRows, first, tile.data(), tile.index(0, j), tile.rows());
        }
    }

    /** Multiplies entry by entry, for two matrices from {@link Scratch#matrix}. */
    static void multiply(Matrix factor, Matrix product) {
        multiply(factor.data(), product.data(), product.rows() * product.columns());
    }

    /** C2 vectorises this by itself, as both arrays have the same index. */
    static void multiply(double[] factor, double[] product, int length) {
        for (int i = 0; i < length; i++) {
            product[i] *= factor[i];
        }
    }

    static double dot(double[] x, double[] y, int length) {
        return ArrayLoops.INSTANCE.dot(x, 0, y, 0, length);
    }
}
