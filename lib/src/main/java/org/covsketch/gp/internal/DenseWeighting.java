package org.covsketch.gp.internal;

import org.covsketch.inverse.internal.Blueprint;
import org.covsketch.inverse.internal.DenseFactorization;
import org.covsketch.inverse.internal.WoodburyFit;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.BigMatrix;
import org.covsketch.matrix.internal.Dense;
import org.jspecify.annotations.Nullable;

/** Targets weighted by the Cholesky factor of the whole matrix. */
record DenseWeighting(DenseFactorization factorization, Matrix targets, Matrix alpha) implements Weighting {
    static DenseWeighting of(Blueprint blueprint, Matrix targets) {
        var factorization = DenseFactorization.of(blueprint.problem(), blueprint.plan());
        return new DenseWeighting(factorization, targets, factorization.solve(targets));
    }

    @Override
    public double logLikelihood() {
        return WoodburyFit.logDensity(targets.rows(), factorization.logDet(), Dense.dot(targets, alpha));
    }

    @Override
    public Predictor predictor(Kernel kernel, Matrix inputs, @Nullable Matrix refined) {
        return new ExactPredictor(
                kernel, inputs, BigMatrix.of(factorization.lower()), refined == null ? alpha : refined);
    }

    @Override
    public double predictorGap(Matrix residual) {
        return 0;
    }
}
