package org.covsketch.gp.internal;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.geometry.LatestRows;
import org.covsketch.geometry.NeighborIndex;
import org.covsketch.geometry.ScaledPoints;
import org.covsketch.gp.internal.LocalRegressions.Known;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.internal.KernelCovariance;
import org.covsketch.lowrank.Factor;
import org.covsketch.lowrank.LowRank;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.AppendedColumns;
import org.covsketch.matrix.internal.BigMatrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.matrix.internal.Triangular;
import org.covsketch.support.Seeds;
import org.covsketch.support.Workers;

/**
 * Joint draws of a posterior's departure from its mean, at any number of points: sequential Gaussian simulation.
 *
 * <p>The weights of the low-rank part are drawn once. The points then go farthest first, and each one's residual is drawn
 * given its nearest earlier points and its nearest training rows, at O(rank + neighbours) for each point and draw.
 */
public final class Simulation {
    /** The earlier points that each is drawn given, beside the training rows that its prediction leans on. */
    private static final int NEIGHBORS = 30;

    static final int PRIOR_RANK = 256;

    /** A point that has been drawn guides later ones as if it had this share of its variance as noise, just above rounding. */
    private static final double GUARD = 1e-11;

    private final Kernel kernel;
    private final int count;
    private final long seed;
    private final RandomGenerator random;
    private final Workers workers;

    public Simulation(Kernel kernel, int count, long seed, Workers workers) {
        this.kernel = kernel;
        this.count = count;
        this.seed = seed;
        this.workers = workers;
        random = Seeds.stream(seed, "simulation");
    }

    Workers workers() {
        return workers;
    }

    /** Returns draws of the prior, with a row for each point and a column for each draw. */
    public Matrix ofPrior(Matrix points) {
        return atDistinct(points, ordered -> {
            Options options = Options.defaults()
                    .withMethod(Method.RPCHOLESKY)
                    .withRank(Math.min(PRIOR_RANK, ordered.rows()))
                    .withSeed(seed);
            Factor factor = LowRank.find(new KernelCovariance(kernel, ordered), options, workers)
                    .factor();
            Matrix features = factor.rows(0, ordered.rows()).transpose();
            return sweep(ordered, features, Dense.gaussian(factor.rank(), count, random));
        });
    }

    /** Sweeps without any training row. */
    Matrix sweep(Matrix points, Matrix features, Matrix weights) {
        var none = new Known(kernel, points.rowRange(0, 0), BigMatrix.of(features.columnRange(0, 0)), new double[0]);
        return sweep(none, new int[points.rows()][0], points, features, weights);
    }

    /** A point's value is hᵀw, plus its regression on the values of earlier points, plus what is left. */
    Matrix sweep(Known training, int[][] nearest, Matrix points, Matrix features, Matrix weights) {
        int n = training.noise().length;
        double[] noise = DoubleStream.concat(
                        Arrays.stream(training.noise()),
                        Arrays.stream(kernel.diagonal(points))
                                .map(variance -> Math.max(GUARD * variance, Double.MIN_NORMAL)))
                .toArray();
        var all = new Known(
                kernel,
                Dense.stack(training.inputs(), points),
                AppendedColumns.of(training.features(), features),
                noise);
        int[][] earlier = LatestRows.nearestEarlier(ScaledPoints.of(kernel, points), 0, NEIGHBORS, workers),
                rows = new int[points.rows()][];
        Arrays.setAll(
                rows,
                i -> IntStream.concat(
                                Arrays.stream(nearest[i]),
                                Arrays.stream(earlier[i]).map(point -> n + point))
                        .toArray());
        LocalRegressions local = LocalRegressions.of(all, points, features.copy(), rows, workers.during("drawing"));
        Matrix values = normals(local.variances()).transpose();
        Gemm.multiply(Form.TN, 1, weights, local.h(), 1, values, workers);
        for (int i = 0; i < rows.length; i++) {
            for (int p = 0; p < earlier[i].length; p++) {
                Dense.add(
                        local.coefficients()[i][nearest[i].length + p],
                        values.columnRange(earlier[i][p], 1),
                        values.columnRange(i, 1));
            }
        }
        return values.transpose();
    }

    /** Draws from N(0, A⁻¹), given the Cholesky factor of A. */
    Matrix weights(Matrix core) {
        return Triangular.solveTransposed(core, Dense.gaussian(core.rows(), count, random), workers);
    }

    Matrix normals(double[] variances) {
        double[] deviations = Arrays.stream(variances)
                .map(variance -> Math.sqrt(Math.max(0, variance)))
                .toArray();
        return Dense.scaleRows(deviations, Dense.gaussian(variances.length, count, random));
    }

    /** Draws at the distinct points, farthest first, and gives every point its row. */
    Matrix atDistinct(Matrix points, UnaryOperator<Matrix> draw) {
        Map<List<Double>, Integer> places = new HashMap<>();
        IntStream.Builder distinct = IntStream.builder();
        int[] place = new int[points.rows()];
        for (int row : new NeighborIndex(ScaledPoints.of(kernel, points), workers).farthestFirst(random)) {
            place[row] = places.computeIfAbsent(
                    Arrays.stream(points.row(row)).boxed().toList(), _ -> {
                        distinct.add(row);
                        return places.size();
                    });
        }
        return draw.apply(points.selectRows(distinct.build().toArray())).selectRows(place);
    }
}
