package org.covsketch.verify.sdd;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.covsketch.Options;
import org.covsketch.kernel.Covariance;
import org.covsketch.kernel.Kernel;
import org.covsketch.lowrank.Factor;
import org.covsketch.lowrank.LowRank;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.residual.sdd.DominantProjection;
import org.covsketch.support.Workers;

/** A covariance and a factor of it. */
record FactoredCovariance(Covariance k, Factor factor) {
    static FactoredCovariance of(String kernel, double[][] points, int rank) {
        Covariance k = Covariance.of(Kernel.parse(kernel), points);
        return new FactoredCovariance(
                k,
                rank == 0
                        ? Factor.empty(k.size())
                        : LowRank.find(k, Options.defaults().withRank(rank), Workers.SERIAL)
                                .factor());
    }

    /** Returns rows of draws from the unit interval. */
    static double[][] uniform(int rows, int columns, long seed) {
        var random = new SplittableRandom(seed);
        double[][] draws = new double[rows][];
        Arrays.setAll(draws, _ -> random.doubles(columns).toArray());
        return draws;
    }

    static double[][] dense(DominantProjection projection) {
        int n = projection.diagonal().length;
        double[][] dense = new double[n][n];
        projection.offDiagonal().forEach((i, j, value) -> dense[i][j] += value);
        for (int i = 0; i < n; i++) {
            dense[i][i] += projection.diagonal()[i];
        }
        return dense;
    }

    /** Returns the largest difference of two entries. */
    static double distance(double[] a, double[] b) {
        return IntStream.range(0, a.length)
                .mapToDouble(i -> Math.abs(a[i] - b[i]))
                .max()
                .orElseThrow();
    }

    Matrix u() {
        return factor.rows(0, k.size());
    }

    /** Returns K − UUᵀ. */
    double[][] residual() {
        Matrix r = Matrix.zeros(k.size(), k.size());
        k.fill(0, 0, r);
        Gemm.multiply(Form.NT, -1, u(), u(), 1, r, Workers.SERIAL);
        return r.toRows();
    }

    DominantProjection project(int cap) {
        return DominantProjection.of(
                k, u(), factor.unexplained(k.diagonal(), Workers.SERIAL), 1, cap, Workers.common());
    }
}
