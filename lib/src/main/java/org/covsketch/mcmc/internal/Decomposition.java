package org.covsketch.mcmc.internal;

import java.util.Arrays;
import java.util.function.Function;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.Residual;
import org.covsketch.gp.internal.FeatureMap;
import org.covsketch.gp.internal.Predictor;
import org.covsketch.inverse.internal.WoodburyAccumulator;
import org.covsketch.inverse.internal.WoodburySpectrum;
import org.covsketch.kernel.Covariance;
import org.covsketch.kernel.Kernel;
import org.covsketch.lowrank.Factor;
import org.covsketch.lowrank.LowRank;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Eigen;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.support.Check;
import org.covsketch.support.Mean;
import org.covsketch.support.Memory;
import org.covsketch.support.Workers;
import org.jspecify.annotations.Nullable;

/**
 * One kernel's spectrum, with the means to predict from it.
 *
 * @param rank that of the factor, which may have columns too small to give an eigenvalue
 * @param missed the mean of diag(K − UUᵀ)
 * @param projector turns points into columns of their covariances with the eigenvectors
 */
record Decomposition(
        WoodburySpectrum spectrum,
        int rank,
        double missed,
        Function<Matrix, Matrix> projector,
        @Nullable String shortfall) {
    /** Below this share of the largest, an eigenvalue of a Gram matrix is mostly rounding. */
    static final double SMALLEST_EIGENVALUE = 1e-14;

    private static final int EXACT_ARRAYS = 5;

    /** Factors by the options' method and residual, neither of which is {@code AUTO}. */
    static Decomposition of(Kernel kernel, Data data, Options options, Workers workers) {
        return options.method() == Method.EXACT ? exact(kernel, data) : lowRank(kernel, data, options, workers);
    }

    /** Returns the mean of diag(K). */
    double level() {
        return Arrays.stream(spectrum.values()).sum() / spectrum.rows() + missed;
    }

    private static Decomposition exact(Kernel kernel, Data data) {
        int n = data.size();
        Memory.require((double) EXACT_ARRAYS * n * n, "the eigenvectors of " + n + " rows", "use a low-rank method");
        Matrix k = Predictor.cross(kernel, data.inputs(), data.inputs());
        Check.that(Double.isFinite(Dense.norm(k)), "kernel %s is not finite at the inputs", kernel);
        Eigen eigen = Eigen.of(k);
        Check.that(eigen.value(n - 1) >= -1e-7 * eigen.value(0), "kernel %s is not positive semidefinite", kernel);
        double[] values = Arrays.stream(eigen.values().column(0))
                .map(value -> Math.max(0, value))
                .toArray();
        double[] coordinates = Gemm.product(Form.TN, eigen.vectors(), data.targets(), Workers.SERIAL)
                .column(0);
        return new Decomposition(
                new WoodburySpectrum(n, values, coordinates, 0, 0),
                n,
                0,
                points -> Gemm.product(
                        Form.TN, eigen.vectors(), Predictor.cross(kernel, data.inputs(), points), Workers.SERIAL),
                null);
    }

    /** With UᵀU = VΛVᵀ, the eigenvectors of UUᵀ are UVΛ^−½, and need never be formed. */
    private static Decomposition lowRank(Kernel kernel, Data data, Options options, Workers workers) {
        Covariance k = data.covariance(kernel);
        LowRank found = Factors.find(k, options, workers);
        Factor factor = found.factor();
        int rank = factor.rank();
        WoodburyAccumulator.Panels rows = (first, panel) -> {
            panel.rowRange(0, rank).assign(factor.features().readColumns(first, panel.columns()));
            panel.rowRange(rank, 1).assignTranspose(data.targets().rowRange(first, panel.columns()));
            return 0;
        };
        Matrix gram = WoodburyAccumulator.of(data.size(), rank, 1, false, rows, workers)
                .gram();
        Eigen eigen = rank == 0
                ? new Eigen(Matrix.zeros(0, 1), Matrix.zeros(0, 0))
                : Eigen.of(gram.block(0, 0, rank, rank).copy());
        double[] values = Arrays.stream(eigen.values().column(0))
                .filter(value -> value > SMALLEST_EIGENVALUE * eigen.value(0))
                .toArray();
        Matrix vectors = eigen.vectors().columnRange(0, values.length);
        double[] roots = Arrays.stream(values).map(Math::sqrt).toArray();
        double[] inverseRoots = Arrays.stream(roots).map(root -> 1 / root).toArray();
        Matrix coordinates =
                Dense.scaleRows(inverseRoots, Gemm.product(Form.TN, vectors, gram.block(0, rank, rank, 1), workers));
        // The rest of y is formed explicitly, because ‖y‖² − ‖coordinates‖² cancels when there is little noise.
        Matrix rest = factor.times(
                Gemm.product(Form.NN, vectors, Dense.scaleRows(inverseRoots, coordinates.copy()), workers), workers);
        Dense.add(-1, data.targets(), rest);
        double missed = Mean.average(factor.unexplained(k.diagonal(), workers));
        double nugget = options.residual() == Residual.DIAGONAL ? missed : 0;
        FeatureMap features = FeatureMap.of(kernel, data.inputs(), factor);
        return new Decomposition(
                new WoodburySpectrum(data.size(), values, coordinates.column(0), Dense.dot(rest, rest), nugget),
                rank,
                missed,
                points -> Dense.scaleRows(
                        roots, Gemm.product(Form.TN, vectors, features.of(points, Workers.SERIAL), Workers.SERIAL)),
                found.shortfall());
    }
}
