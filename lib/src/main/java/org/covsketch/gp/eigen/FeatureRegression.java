package org.covsketch.gp.eigen;

import org.covsketch.NumericalException;
import org.covsketch.inverse.internal.WoodburyAccumulator;
import org.covsketch.inverse.internal.WoodburyFit;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Cholesky;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.support.Workers;
import org.jspecify.annotations.Nullable;

/**
 * The targets regressed on features F, under P = FFᵀ + R with a diagonal R.
 *
 * @param fit for y − mean, with the core A = I + FᵀR⁻¹F and the weights w
 */
record FeatureRegression(WoodburyFit fit, double mean) {
    /** The right-hand sides that follow the features: the targets, and ones for the mean. */
    static final int SIDES = 2;

    /**
     * Finishes the sum of the whitened rows [F y 1], or returns null if rounding has made A indefinite. A mean that is
     * learned takes its best value, so it needs no term in any gradient.
     */
    static @Nullable FeatureRegression of(WoodburyAccumulator sum, BasisData data) {
        try {
            WoodburyFit fit = sum.finish(data.workers());
            Matrix quadratics = fit.quadratics();
            double mean =
                    data.learnsMean() && quadratics.get(1, 1) > 0 ? quadratics.get(1, 0) / quadratics.get(1, 1) : 0;
            return new FeatureRegression(fit.combine(1, -mean), mean);
        } catch (NumericalException _) {
            return null;
        }
    }

    /** Returns A⁻¹. */
    Matrix uncertainty() {
        return Dense.mirrorLower(Cholesky.invert(fit.core().copy()));
    }

    /** Returns FᵀGF = (wwᵀ + A⁻¹ − I)/2, where G is the derivative of the evidence by P. */
    Matrix sensitivity(Matrix uncertainty) {
        Matrix sensitivity = Dense.addToDiagonal(-1, uncertainty.copy());
        Gemm.multiply(Form.NT, 0.5, fit.weights(), fit.weights(), 0.5, sensitivity, Workers.SERIAL);
        return sensitivity;
    }
}
