package org.covsketch.gp.learn;

import org.covsketch.inverse.internal.Solver;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Cholesky;
import org.covsketch.support.Workers;

/** The inverse of LLᵀ. */
record CholeskySolver(Matrix lower, Workers workers) implements Solver {
    @Override
    public Matrix solve(Matrix b) {
        return Cholesky.solve(lower, b.copy(), Workers.SERIAL);
    }

    @Override
    public double logDet() {
        return Cholesky.logDet(lower);
    }

    @Override
    public double[] inverseDiagonal() {
        return Cholesky.inverseDiagonal(lower, workers);
    }

    @Override
    public double[] inverseDiagonal(int[] rows) {
        return Matrix.wrap(inverseDiagonal()).selectRows(rows).column(0);
    }
}
