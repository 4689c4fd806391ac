package org.covsketch.gp.internal;

import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.UnaryOperator;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.internal.InputMap;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.support.Workers;

/** The posterior of a zero-mean process without its noise: all that a model needs to predict, differentiate, draw and add rows. */
public sealed interface Predictor permits ExactPredictor, LowRankPredictor, NeighborPredictor, RefinedPredictor {
    /** The points in a block: enough for efficient products. */
    int BLOCK = 384;

    /** Returns how many columns of targets it was conditioned on. They share everything but their weights. */
    int sides();

    /** Returns the predictor for the targets YB. */
    Predictor combine(Matrix b);

    /** Returns a row for each point, with its mean for each side and then its variance, on the calling thread. */
    Matrix predict(Matrix points);

    /** Prepares the map from points to their means, which does none of the work of the variances. */
    UnaryOperator<Matrix> meanFunction();

    /** Returns the joint covariance of the points. */
    Matrix covariance(Matrix points, Workers workers);

    /** Returns for each input a matrix like that of the prediction, with its derivatives. A point's neighbours are held. */
    List<Matrix> slopes(InputSlopes at);

    /** Returns joint draws of the departure from the mean, at distinct points that go farthest first. */
    Matrix departures(Simulation simulation, Matrix points);

    /** Conditions on further rows, which go last in the order. The earlier rows' work stays. */
    Extended extend(Addition added);

    /** Returns the features that a draw holds for each point. */
    int rank();

    /** Returns the entries that the variance at one point works in, if they grow with the rows. */
    default int width() {
        return 1;
    }

    /** Returns this predictor without any refinement. */
    default Predictor approximate() {
        return this;
    }

    default boolean hasExactMeans() {
        return false;
    }

    /** Returns how many rows it is conditioned on, if it can tell. */
    OptionalLong rows();

    /** Returns the rows themselves, if it holds their targets. */
    default Optional<TrainingRows> held() {
        return Optional.empty();
    }

    /** Returns k(rows, columns). */
    static Matrix cross(Kernel kernel, Matrix rows, Matrix columns) {
        Matrix tile = Matrix.zeros(rows.rows(), columns.rows());
        kernel.fill(rows, columns, tile);
        return tile;
    }

    /** Returns k(points, inputs)·α, a tile at a time. */
    static Matrix crossTimes(Kernel kernel, Matrix inputs, Matrix points, Matrix alpha) {
        int tileRows = 128;
        InputMap map = Kernels.map(kernel);
        Kernel inner = Kernels.unmapped(kernel);
        Matrix coordinates = map.coordinates(points);
        Matrix product = Matrix.zeros(points.rows(), alpha.columns()), space = Matrix.zeros(tileRows, points.rows());
        Workers.SERIAL.forRanges(inputs.rows(), tileRows, (first, count) -> {
            Matrix rows = inputs.rowRange(first, count), tile = space.rowRange(0, count);
            inner.fill(map.coordinates(rows), coordinates, tile);
            Gemm.multiply(Form.TN, 1, tile, map.scaled(rows, alpha.rowRange(first, count)), 1, product, Workers.SERIAL);
        });
        return map.scaled(points, product);
    }

    /** A predictor with more rows, and what those add to YᵀP⁻¹Y. */
    record Extended(Predictor predictor, Matrix products) {}
}
