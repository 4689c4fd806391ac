package org.covsketch.gp.internal;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.covsketch.geometry.NeighborIndex;
import org.covsketch.geometry.ScaledPoints;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.BigMatrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.residual.LocalSystem;
import org.covsketch.support.Lazy;
import org.covsketch.support.Workers;

/**
 * Adds to a low-rank prediction what the nearest training rows say of the residual.
 *
 * <p>With a and D from regressing a point's residual on theirs, and h = f − U[N,:]ᵀa, the mean is aᵀy[N] + hᵀw and the
 * variance is D + hᵀA⁻¹h.
 *
 * @param features Uᵀ
 */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
public record NeighborPredictor(
        LowRankPredictor lowRank,
        Matrix inputs,
        BigMatrix features,
        double[] targets,
        double[] noise,
        int neighbors,
        Lazy<NeighborIndex> index)
        implements Predictor {
    public static NeighborPredictor of(
            LowRankPredictor lowRank,
            Matrix inputs,
            BigMatrix features,
            double[] targets,
            double[] noise,
            int neighbors) {
        var index =
                new Lazy<>(() -> new NeighborIndex(ScaledPoints.of(lowRank.map().kernel(), inputs), Workers.SERIAL));
        return new NeighborPredictor(
                lowRank, inputs, features, targets, noise, Math.min(neighbors, inputs.rows()), index);
    }

    @Override
    public UnaryOperator<Matrix> meanFunction() {
        return points -> {
            Regressions local = regress(points, Workers.SERIAL);
            return addLocalMeans(local, Gemm.product(Form.TN, local.h, lowRank.weights(), Workers.SERIAL));
        };
    }

    @Override
    public Matrix predict(Matrix points) {
        Regressions local = regress(points, Workers.SERIAL);
        return addLocalMeans(local, lowRank.moments(local.h, local.variances));
    }

    /** Adds aᵀy[N] to the first column. */
    private Matrix addLocalMeans(Regressions local, Matrix moments) {
        for (int i = 0; i < moments.rows(); i++) {
            for (int p = 0; p < neighbors; p++) {
                moments.add(i, 0, local.coefficients[i][p] * targets[local.rows[i][p]]);
            }
        }
        return moments;
    }

    /** The covariance of the errors of the local predictions, which is exact where every row is a neighbour. */
    @Override
    public Matrix covariance(Matrix points, Workers workers) {
        Regressions local = regress(points, workers);
        int count = points.rows();
        int[] used = Arrays.stream(local.rows)
                .flatMapToInt(Arrays::stream)
                .distinct()
                .sorted()
                .toArray();
        int[][] places = Arrays.stream(local.rows)
                .map(rows -> Arrays.stream(rows)
                        .map(row -> Arrays.binarySearch(used, row))
                        .toArray())
                .toArray(int[][]::new);
        Matrix usedInputs = inputs.selectRows(used), covariance = Matrix.zeros(count, count);
        workers.forEach(count, j -> {
            Matrix group = withNeighbors(points, j, local.rows[j]);
            Matrix contrast = Dense.scale(-1, Matrix.wrap(Arrays.copyOf(local.coefficients[j], neighbors + 1)));
            contrast.set(neighbors, 0, 1);
            Matrix withPoints =
                    Gemm.product(Form.NN, Predictor.cross(kernel(), points, group), contrast, Workers.SERIAL);
            Matrix withUsed =
                    Gemm.product(Form.NN, Predictor.cross(kernel(), usedInputs, group), contrast, Workers.SERIAL);
            for (int p = 0; p < neighbors; p++) {
                withUsed.add(places[j][p], 0, contrast.get(p, 0) * noise[local.rows[j][p]]);
            }
            for (int i = j; i < count; i++) {
                double sum = withPoints.get(i, 0);
                for (int p = 0; p < neighbors; p++) {
                    sum -= local.coefficients[i][p] * withUsed.get(places[i][p], 0);
                }
                covariance.set(i, j, sum);
            }
        });
        Gemm.addLower(Form.TN, -1, local.h, local.h, covariance, workers);
        return lowRank.addUncertainty(local.h, covariance, workers);
    }

    private Regressions regress(Matrix points, Workers workers) {
        int rank = features.rows();
        var local = new Regressions(
                index.get().nearest(points, neighbors, workers),
                new double[points.rows()][neighbors],
                new double[points.rows()],
                lowRank.map().of(points, workers));
        workers.forEach(points.rows(), () -> new LocalSystem(rank, neighbors), (system, i) -> {
            Matrix theirs = features.gather(local.rows[i], system.features()), own = local.h.columnRange(i, 1);
            system.features().block(0, neighbors, rank, 1).assign(own);
            Matrix group = withNeighbors(points, i, local.rows[i]);
            kernel().fill(group, group, system.covariances(neighbors));
            local.variances[i] = Math.max(0, system.solve(local.rows[i], noise, local.coefficients[i]));
            Gemm.multiply(Form.NN, -1, theirs, Matrix.wrap(local.coefficients[i]), 1, own, Workers.SERIAL);
        });
        return local;
    }

    /** Returns the inputs of a point's neighbours and, last, its own. */
    private Matrix withNeighbors(Matrix points, int point, int[] rows) {
        Matrix group = inputs.selectRows(Arrays.copyOf(rows, rows.length + 1));
        group.rowRange(rows.length, 1).assign(points.rowRange(point, 1));
        return group;
    }

    private Kernel kernel() {
        return lowRank.map().kernel();
    }

    private record Regressions(int[][] rows, double[][] coefficients, double[] variances, Matrix h) {}
}
