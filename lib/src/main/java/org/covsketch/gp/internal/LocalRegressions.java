package org.covsketch.gp.internal;

import java.util.Arrays;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.BigMatrix;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.residual.LocalSystem;
import org.covsketch.support.Workers;

/**
 * For each of some points, the regression of its residual on those of a few rows, under R = K − UUᵀ + noise.
 *
 * @param rows N, for each point
 * @param coefficients a, for each point
 * @param variances D, the variance that is left, without the point's own noise
 * @param h a column f − U[N,:]ᵀa for each point
 */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
record LocalRegressions(int[][] rows, double[][] coefficients, double[] variances, Matrix h) {
    /** Regresses the points, whose features it turns into h, on the given ones of the known rows. */
    static LocalRegressions of(Known known, Matrix points, Matrix features, int[][] rows, Workers workers) {
        var local = new LocalRegressions(rows, new double[rows.length][], new double[rows.length], features);
        int most = Arrays.stream(rows).mapToInt(given -> given.length).max().orElse(0);
        workers.forEach(rows.length, () -> new LocalSystem(features.rows(), most), (system, i) -> {
            Matrix own = features.columnRange(i, 1);
            known.load(points.rowRange(i, 1), own, rows[i], system);
            local.coefficients[i] = new double[rows[i].length];
            local.variances[i] = Math.max(0, system.solve(rows[i], known.noise, local.coefficients[i]));
            Matrix theirs = system.features().block(0, 0, own.rows(), rows[i].length);
            Gemm.multiply(Form.NN, -1, theirs, Matrix.wrap(local.coefficients[i]), 1, own, Workers.SERIAL);
        });
        return local;
    }

    /** Adds scale·aᵀY[N] to each point's row of the sums, for every column of Y. */
    Matrix addPredictions(double scale, Matrix sides, Matrix sums) {
        for (int side = 0; side < sides.columns(); side++) {
            for (int i = 0; i < rows.length; i++) {
                double sum = 0;
                for (int p = 0; p < rows[i].length; p++) {
                    sum += coefficients[i][p] * sides.get(rows[i][p], side);
                }
                sums.add(i, side, scale * sum);
            }
        }
        return sums;
    }

    /**
     * The rows that points may lean on.
     *
     * @param features Uᵀ
     */
    record Known(Kernel kernel, Matrix inputs, BigMatrix features, double[] noise) {
        /** Puts one point's system in place, and returns the block of K, where its solution leaves the factor of R[N,N]. */
        Matrix load(Matrix point, Matrix own, int[] rows, LocalSystem system) {
            features.gather(rows, system.features());
            system.features().block(0, rows.length, own.rows(), 1).assign(own);
            Matrix group = withNeighbors(point, rows), block = system.covariances(rows.length);
            kernel.fill(group, group, block);
            return block;
        }

        /** Returns the inputs of a point's neighbours and, last, its own. */
        Matrix withNeighbors(Matrix point, int[] rows) {
            Matrix group = inputs.selectRows(Arrays.copyOf(rows, rows.length + 1));
            group.rowRange(rows.length, 1).assign(point);
            return group;
        }
    }
}
