package org.covsketch.gp.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.covsketch.geometry.LatestRows;
import org.covsketch.geometry.NeighborIndex;
import org.covsketch.geometry.ScaledPoints;
import org.covsketch.inverse.internal.WoodburyFit;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.AppendedColumns;
import org.covsketch.matrix.internal.BigMatrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.support.Lazy;
import org.covsketch.support.Workers;

/**
 * Adds to a low-rank prediction what the nearest training rows say of the residual.
 *
 * <p>With a and D from regressing a point's residual on theirs, and h = f − U[N,:]ᵀa, the mean is aᵀy[N] + hᵀw and the
 * variance is D + hᵀA⁻¹h.
 *
 * @param features Uᵀ
 * @param neighbors those of a mean
 * @param varianceNeighbors those of a variance, which takes more to come near the exact one
 */
public record NeighborPredictor(
        LowRankPredictor lowRank,
        TrainingRows training,
        BigMatrix features,
        int neighbors,
        Lazy<Integer> varianceNeighbors,
        Lazy<NeighborIndex> index)
        implements Predictor {
    /** A model with so few rows that all are neighbours may take up to this many as it grows. */
    private static final int USUAL_NEIGHBORS = 60;

    public static NeighborPredictor of(
            LowRankPredictor lowRank, TrainingRows training, BigMatrix features, int neighbors, int varianceNeighbors) {
        var index = new Lazy<>(
                () -> new NeighborIndex(ScaledPoints.of(lowRank.map().kernel(), training.inputs()), Workers.SERIAL));
        int n = training.size();
        return new NeighborPredictor(
                lowRank,
                training,
                features,
                Math.min(neighbors, n),
                new Lazy<>(() -> Math.min(varianceNeighbors, n)),
                index);
    }

    /** Returns this predictor with a number of neighbours for a variance that is found when one is first asked for. */
    NeighborPredictor withVarianceNeighbors(Supplier<Integer> count) {
        return new NeighborPredictor(lowRank, training, features, neighbors, new Lazy<>(count), index);
    }

    @Override
    public int sides() {
        return lowRank.sides();
    }

    @Override
    public NeighborPredictor combine(Matrix b) {
        return new NeighborPredictor(
                lowRank.combine(b), training.combine(b), features, neighbors, varianceNeighbors, index);
    }

    @Override
    public UnaryOperator<Matrix> meanFunction() {
        return points -> {
            LocalRegressions local = regress(points, neighbors, Workers.SERIAL);
            return local.addPredictions(
                    1, training.sides(), Gemm.product(Form.TN, local.h(), lowRank.weights(), Workers.SERIAL));
        };
    }

    @Override
    public Matrix predict(Matrix points) {
        LocalRegressions local = regress(points, varianceNeighbors.get(), Workers.SERIAL);
        Matrix moments = local.addPredictions(1, training.sides(), lowRank.moments(local.h(), local.variances()));
        if (varianceNeighbors.get() != neighbors) {
            moments.columnRange(0, sides()).assign(meanFunction().apply(points));
        }
        return moments;
    }

    /** The covariance of the errors of the local predictions, which is exact where every row is a neighbour. */
    @Override
    public Matrix covariance(Matrix points, Workers workers) {
        int count = points.rows(), given = varianceNeighbors.get();
        LocalRegressions local = regress(points, given, workers);
        int[] used = Arrays.stream(local.rows())
                .flatMapToInt(Arrays::stream)
                .distinct()
                .sorted()
                .toArray();
        int[][] places = Arrays.stream(local.rows())
                .map(rows -> Arrays.stream(rows)
                        .map(row -> Arrays.binarySearch(used, row))
                        .toArray())
                .toArray(int[][]::new);
        Matrix usedInputs = training.inputs().selectRows(used), covariance = Matrix.zeros(count, count);
        workers.forEach(count, j -> {
            Matrix group = known().withNeighbors(points.rowRange(j, 1), local.rows()[j]);
            Matrix contrast = Dense.scale(-1, Matrix.wrap(Arrays.copyOf(local.coefficients()[j], given + 1)));
            contrast.set(given, 0, 1);
            Matrix withPoints =
                    Gemm.product(Form.NN, Predictor.cross(kernel(), points, group), contrast, Workers.SERIAL);
            Matrix withUsed =
                    Gemm.product(Form.NN, Predictor.cross(kernel(), usedInputs, group), contrast, Workers.SERIAL);
            for (int p = 0; p < given; p++) {
                withUsed.add(places[j][p], 0, contrast.get(p, 0) * training.noise()[local.rows()[j][p]]);
            }
            for (int i = j; i < count; i++) {
                double sum = withPoints.get(i, 0);
                for (int p = 0; p < given; p++) {
                    sum -= local.coefficients()[i][p] * withUsed.get(places[i][p], 0);
                }
                covariance.set(i, j, sum);
            }
        });
        Gemm.addLower(Form.TN, -1, local.h(), local.h(), covariance, workers);
        return lowRank.addUncertainty(local.h(), covariance, workers);
    }

    @Override
    public List<Matrix> slopes(InputSlopes at) {
        List<Matrix> slopes = slopes(at, varianceNeighbors.get()),
                means = varianceNeighbors.get() == neighbors ? List.of() : slopes(at, neighbors);
        for (int input = 0; input < means.size(); input++) {
            slopes.get(input).columnRange(0, sides()).assign(means.get(input).columnRange(0, sides()));
        }
        return slopes;
    }

    @Override
    public Matrix departures(Simulation simulation, Matrix points) {
        Workers workers = simulation.workers();
        return simulation.sweep(
                known(),
                index.get().nearest(points, varianceNeighbors.get(), workers),
                points,
                lowRank.map().of(points, workers),
                simulation.weights(lowRank.core()));
    }

    @Override
    public Extended extend(Addition added) {
        added.requireNoise();
        Workers workers = added.workers();
        int n = training.size(), count = neighbors < n ? neighbors : Math.max(n, USUAL_NEIGHBORS);
        TrainingRows all = training.plus(added.rows());
        Matrix own = lowRank.map().of(added.rows().inputs(), workers);
        BigMatrix allFeatures = AppendedColumns.of(features, own.copy());
        LocalRegressions local = LocalRegressions.of(
                new LocalRegressions.Known(kernel(), all.inputs(), allFeatures, all.noise()),
                added.rows().inputs(),
                own,
                LatestRows.nearestEarlier(ScaledPoints.of(kernel(), all.inputs()), n, count, workers),
                workers);
        WoodburyFit fit = lowRank.absorb(
                added,
                local.h(),
                local.addPredictions(-1, all.sides(), added.rows().sides().copy()),
                local.variances());
        return new Extended(
                of(lowRank.with(fit), all, allFeatures, count, Math.max(count, varianceNeighbors.get())),
                fit.quadratics());
    }

    @Override
    public int rank() {
        return lowRank.rank();
    }

    @Override
    public OptionalLong rows() {
        return OptionalLong.of(training.size());
    }

    @Override
    public Optional<TrainingRows> held() {
        return Optional.of(training);
    }

    LocalRegressions.Known known() {
        return new LocalRegressions.Known(kernel(), training.inputs(), features, training.noise());
    }

    private LocalRegressions regress(Matrix points, int count, Workers workers) {
        return LocalRegressions.of(
                known(),
                points,
                lowRank.map().of(points, workers),
                index.get().nearest(points, count, workers),
                workers);
    }

    private List<Matrix> slopes(InputSlopes at, int count) {
        return at.ofNeighbors(
                known(),
                training.sides(),
                index.get().nearest(at.points(), count, Workers.SERIAL),
                lowRank.map(),
                lowRank.core(),
                lowRank.weights());
    }

    private Kernel kernel() {
        return lowRank.map().kernel();
    }
}
