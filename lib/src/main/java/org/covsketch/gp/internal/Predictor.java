package org.covsketch.gp.internal;

import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Workers;

/** The posterior of a zero-mean process without its noise: all that a model needs for predictions. */
public sealed interface Predictor
        permits ExactPredictor, IndependentRemainder, LowRankPredictor, NeighborPredictor, RefinedPredictor {
    /** The points in a block: enough for efficient products. */
    int BLOCK = 384;

    /** Returns the mean of each point in the first column and its variance in the second, on the calling thread. */
    Matrix predict(Matrix points);

    /** Returns the joint covariance of the points. */
    Matrix covariance(Matrix points, Workers workers);

    /** Returns k(rows, columns). */
    static Matrix cross(Kernel kernel, Matrix rows, Matrix columns) {
        Matrix tile = Matrix.zeros(rows.rows(), columns.rows());
        kernel.fill(rows, columns, tile);
        return tile;
    }
}
