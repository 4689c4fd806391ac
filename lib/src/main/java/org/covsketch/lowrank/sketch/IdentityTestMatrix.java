package org.covsketch.lowrank.sketch;

import org.covsketch.kernel.Covariance;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Workers;

/** Ω = I: at full rank there is nothing to gain by mixing the columns of K. */
final class IdentityTestMatrix extends TestMatrix {
    private static final int COLUMNS_PER_TASK = 64;

    IdentityTestMatrix(int size) {
        super(size, size);
    }

    @Override
    Matrix pass(Covariance k, Workers workers) {
        return sketchRows(rows(), k::fill, workers);
    }

    @Override
    void sketchRows(Tiles a, Matrix product, Workers workers) {
        workers.forRanges(
                columns(), COLUMNS_PER_TASK, (first, count) -> a.fill(0, first, product.columnRange(first, count)));
    }

    @Override
    void transposeTimes(Matrix x, Matrix product, Workers workers) {
        product.assign(x);
    }

    @Override
    void times(Matrix c, Matrix product, Workers workers) {
        product.assign(c);
    }
}
