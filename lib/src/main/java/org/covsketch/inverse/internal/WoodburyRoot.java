package org.covsketch.inverse.internal;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.covsketch.lowrank.Factor;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Eigen;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.residual.ResidualInverse;
import org.covsketch.support.Workers;

/** For P = UUᵀ + R with R⁻¹ = GᵀG, the root S = G⁻¹(I + VVᵀ)^½, where V = GU and I + VᵀV is the core A. */
final class WoodburyRoot implements Root {
    private final Factor factor;
    private final ResidualInverse.Factored residual;
    private final Workers workers;
    private final Eigen core;

    WoodburyRoot(WoodburySolver solver) {
        factor = solver.factor();
        residual = (ResidualInverse.Factored) solver.residual();
        workers = solver.workers();
        Matrix a = Gemm.gram(Form.NT, solver.core(), workers);
        core = factor.rank() == 0 ? new Eigen(Matrix.zeros(0, 1), a) : Eigen.of(a);
    }

    @Override
    public Matrix times(Matrix z) {
        return residual.colour(update(z.copy(), root -> 1 / (1 + root)));
    }

    @Override
    public Matrix solve(Matrix b) {
        return inverseHalf(residual.whiten(b, false, workers));
    }

    @Override
    public Matrix solveTransposed(Matrix z) {
        return residual.whiten(inverseHalf(z.copy()), true, workers);
    }

    private Matrix inverseHalf(Matrix x) {
        return update(x, root -> -1 / (root * (1 + root)));
    }

    /** Adds V·f(A^½)·VᵀX to X, and returns it. */
    private Matrix update(Matrix x, DoubleUnaryOperator f) {
        double[] weights = Arrays.stream(core.values().column(0))
                .map(value -> f.applyAsDouble(Math.sqrt(Math.max(1, value))))
                .toArray();
        Matrix along = Gemm.product(
                Form.TN, core.vectors(), factor.transposeTimes(residual.whiten(x, true, workers), workers), workers);
        Matrix back =
                factor.times(Gemm.product(Form.NN, core.vectors(), Dense.scaleRows(weights, along), workers), workers);
        Dense.add(1, residual.whiten(back, false, workers), x);
        return x;
    }
}
