package org.covsketch.gp.internal;

import org.covsketch.Method;
import org.covsketch.inverse.internal.Blueprint;
import org.covsketch.inverse.internal.DenseFactorization;
import org.covsketch.inverse.internal.WoodburyFit;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.BigMatrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.operator.Problem;
import org.covsketch.support.Workers;
import org.jspecify.annotations.Nullable;

/** Targets weighted by the Cholesky factor of the whole matrix. */
record DenseWeighting(Problem problem, DenseFactorization factorization, Matrix targets, Matrix alpha)
        implements Weighting {
    /** Up to this size the variances are quick enough in double precision. */
    private static final int ALWAYS_DOUBLE = 4096;

    static DenseWeighting of(Blueprint blueprint, Matrix targets) {
        var factorization = DenseFactorization.of(blueprint.problem(), blueprint.plan());
        return new DenseWeighting(blueprint.problem(), factorization, targets, factorization.solve(targets));
    }

    @Override
    public Matrix products() {
        return Gemm.product(Form.TN, targets, alpha, Workers.SERIAL);
    }

    @Override
    public Weighting combine(Matrix b) {
        return new DenseWeighting(
                problem,
                factorization,
                Gemm.product(Form.NN, targets, b, Workers.SERIAL),
                Gemm.product(Form.NN, alpha, b, Workers.SERIAL));
    }

    @Override
    public double logLikelihood() {
        return WoodburyFit.logDensity(targets.rows(), factorization.logDet(), Dense.dot(targets, alpha));
    }

    @Override
    public Predictor predictor(Kernel kernel, Matrix inputs, @Nullable Matrix refined) {
        return new ExactPredictor(
                kernel, inputs, BigMatrix.of(factorization.lower()), refined == null ? alpha : refined, single());
    }

    @Override
    public double predictorGap(Matrix residual) {
        return 0;
    }

    private @Nullable SinglePrecision single() {
        if (problem.options().method() != Method.AUTO || problem.size() <= ALWAYS_DOUBLE) {
            return null;
        }
        var single = SinglePrecision.of(factorization.lower());
        return single.isWorthwhile(factorization.lower(), problem.leastNoise()) ? single : null;
    }
}
