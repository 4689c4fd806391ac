package org.covsketch.gp;

import java.util.Arrays;
import org.covsketch.gp.internal.Points;
import org.covsketch.gp.internal.Posterior;
import org.covsketch.gp.internal.Predictor;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Eigen;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.support.Check;
import org.covsketch.support.Memory;
import org.covsketch.support.Seeds;
import org.covsketch.support.Workers;

/**
 * A Gaussian process conditioned on data, ready to predict. Everything is in the data's own units.
 *
 * <p>With rank m, a prediction costs O(m²) for the column methods, O(nm) for the projections, O(q²m) more with q
 * neighbours, and O(n²) for {@code EXACT}. It depends on no other point that is asked for with it. Instances are
 * immutable and thread-safe.
 */
public sealed class Model permits GaussianProcess {
    private final Posterior posterior;
    private final Workers workers;

    Model(Posterior posterior, Workers workers) {
        this.posterior = posterior;
        this.workers = workers;
    }

    /** Returns the kernel, without any white term: that is part of the {@link #noise}. */
    public final Kernel kernel() {
        return posterior.kernel();
    }

    /** Returns the variance of the noise. */
    public final double noise() {
        return posterior.noise();
    }

    /** Returns the prior's constant mean. */
    public final double mean() {
        return posterior.mean();
    }

    /** Returns how many inputs a point has. */
    public final int inputs() {
        return posterior.inputs();
    }

    /** Predicts at the points, one to a row. */
    public final Prediction predict(double[][] points) {
        Matrix x = Points.of("points", points, inputs());
        double[] means = new double[x.rows()], variances = new double[x.rows()], noise = new double[x.rows()];
        workers.during("predicting").forRanges(x.rows(), Predictor.BLOCK, (first, count) -> {
            Matrix moments = posterior.predictor().predict(x.rowRange(first, count));
            for (int i = 0; i < count; i++) {
                means[first + i] = mean() + moments.get(i, 0);
                variances[first + i] = moments.get(i, 1);
                if (!Double.isFinite(means[first + i] + variances[first + i])) {
                    throw new IllegalArgumentException("the kernel is not finite at points[" + (first + i) + "]");
                }
            }
        });
        Arrays.fill(noise, noise());
        return new Prediction(means, variances, noise);
    }

    /** Returns the joint covariance of the function at t points, without noise. It takes 8t² bytes. */
    public final Matrix covariance(double[][] points) {
        Memory.require(
                3.0 * points.length * points.length,
                "the joint covariance of " + points.length + " points",
                "ask for fewer at once");
        return posterior.predictor().covariance(Points.of("points", points, inputs()), workers);
    }

    /** Returns joint draws of the function at t points from the posterior, one draw to a row, in O(t³). */
    public final double[][] draw(double[][] points, int count, long seed) {
        return draw(predict(points).mean(), covariance(points), count, seed);
    }

    /** Returns joint draws of the function at t points from the prior, one draw to a row, in O(t³). */
    public final double[][] drawPrior(double[][] points, int count, long seed) {
        Memory.require(
                3.0 * points.length * points.length,
                "a joint draw at " + points.length + " points",
                "ask for fewer at once");
        Matrix x = Points.of("points", points, inputs());
        double[] means = new double[x.rows()];
        Arrays.fill(means, mean());
        return draw(means, Predictor.cross(kernel(), x, x), count, seed);
    }

    /** The symmetric square root serves singular covariances too, with no jitter. */
    private double[][] draw(double[] means, Matrix covariance, int count, long seed) {
        Eigen eigen = Eigen.of(covariance);
        double[] roots = Arrays.stream(eigen.values().column(0))
                .map(value -> Math.sqrt(Math.max(0, value)))
                .toArray();
        Matrix normals = Dense.gaussian(means.length, Check.atLeast("count", count, 0), Seeds.stream(seed, "draws"));
        Matrix scaled = Dense.scaleRows(roots, Gemm.product(Form.TN, eigen.vectors(), normals, workers));
        Matrix draws = Gemm.product(Form.NN, eigen.vectors(), scaled, workers);
        for (int j = 0; j < count; j++) {
            Dense.add(1, Matrix.wrap(means), draws.columnRange(j, 1));
        }
        return draws.transpose().toRows();
    }
}
