package org.covsketch.matrix.internal;

import org.covsketch.InvalidInputException;
import org.covsketch.matrix.Matrix;

/** Which operands of a product A·B are transposed. */
public enum Form {
    NN(false, false),
    TN(true, false),
    NT(false, true),
    TT(true, true);

    final boolean transposesA;
    final boolean transposesB;

    Form(boolean transposesA, boolean transposesB) {
        this.transposesA = transposesA;
        this.transposesB = transposesB;
    }

    int rows(Matrix a) {
        return transposesA ? a.columns() : a.rows();
    }

    int depth(Matrix a) {
        return transposesA ? a.rows() : a.columns();
    }

    int columns(Matrix b) {
        return transposesB ? b.rows() : b.columns();
    }

    Matrix rowsOf(Matrix a, int first, int count) {
        return transposesA ? a.columnRange(first, count) : a.rowRange(first, count);
    }

    Matrix columnsOf(Matrix b, int first, int count) {
        return transposesB ? b.rowRange(first, count) : b.columnRange(first, count);
    }

    void requireShapes(Matrix a, Matrix b, Matrix c) {
        if (depth(a) != (transposesB ? b.columns() : b.rows())) {
            throw new InvalidInputException("a (a " + a + ") and b (a " + b + ") do not fit together");
        }
        if (c.rows() != rows(a) || c.columns() != columns(b)) {
            throw new InvalidInputException("c must be " + rows(a) + " × " + columns(b) + ", but is a " + c);
        }
    }
}
