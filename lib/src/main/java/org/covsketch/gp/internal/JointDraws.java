package org.covsketch.gp.internal;

import java.util.Arrays;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Eigen;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.support.Check;
import org.covsketch.support.Memory;
import org.covsketch.support.Seeds;
import org.covsketch.support.Workers;

/** Joint draws of the first target's function, in the data's units: a row for each point, and a column for each draw. */
public record JointDraws(ModelState state, TargetMoments moments, int count, long seed, Workers workers) {
    /** Up to this many points, draws come from the square root of their whole covariance. */
    private static final int MOST_DENSE = 2048;

    public Matrix ofPosterior(Matrix points) {
        requireRoom(points);
        var runner = new BlockRunner(state.predictor(), workers);
        Matrix means = runner.light(points, state.response().targets(), moments::means);
        if (points.rows() <= MOST_DENSE) {
            return around(points, means, fromRoot(moments.covariance(points, workers)));
        }
        Simulation simulation = simulation();
        Matrix departures =
                simulation.atDistinct(points, ordered -> state.predictor().departures(simulation, ordered));
        int regressors = state.response().sideCount() - state.response().targets();
        Matrix normals = Dense.gaussian(regressors, count, Seeds.stream(seed, "trend draws"));
        Gemm.multiply(
                Form.NN, 1, runner.light(points, regressors, moments::trendRoot), normals, 1, departures, workers);
        return around(points, means, departures);
    }

    public Matrix ofPrior(Matrix points) {
        requireRoom(points);
        return around(
                points,
                moments.priorMeans(points),
                points.rows() <= MOST_DENSE
                        ? fromRoot(Predictor.cross(state.kernel(), points, points))
                        : simulation().ofPrior(points));
    }

    private Simulation simulation() {
        return new Simulation(state.kernel(), count, seed, workers);
    }

    /** The symmetric square root serves singular covariances too, with no jitter. */
    private Matrix fromRoot(Matrix covariance) {
        Eigen eigen = Eigen.of(covariance);
        double[] roots = Arrays.stream(eigen.values().column(0))
                .map(value -> Math.sqrt(Math.max(0, value)))
                .toArray();
        Matrix normals = Dense.gaussian(roots.length, count, Seeds.stream(seed, "draws"));
        Matrix scaled = Dense.scaleRows(roots, Gemm.product(Form.TN, eigen.vectors(), normals, workers));
        return Gemm.product(Form.NN, eigen.vectors(), scaled, workers);
    }

    private Matrix around(Matrix points, Matrix means, Matrix departures) {
        Dense.scale(Math.sqrt(state.scale()), departures);
        for (int j = 0; j < count; j++) {
            Dense.add(1, means.columnRange(0, 1), departures.columnRange(j, 1));
        }
        if (state.response().logarithmic()) {
            // The function is the mean of an observation, which the noise raises.
            double[] noise = state.noise(points);
            Matrix values = departures.copy();
            Arrays.setAll(
                    values.data(), at -> Math.exp(values.data()[at] + state.scale() * noise[at % noise.length] / 2));
            Check.numerically(
                    Arrays.stream(values.data()).allMatch(Double::isFinite),
                    "a draw is beyond double precision, since its logarithm is too large");
            return values;
        }
        return departures;
    }

    private void requireRoom(Matrix points) {
        int rank = state.predictor().rank(), t = points.rows();
        Memory.require(
                t * (3.0 * Check.atLeast("count", count, 0) + (t <= MOST_DENSE ? 3 * t : 2 * rank)),
                count + " joint draws at " + t + " points",
                "ask for fewer at once");
    }
}
