package org.covsketch.gp.eigen;

import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Cholesky;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Triangular;
import org.covsketch.support.Check;
import org.covsketch.support.Workers;

/**
 * The features L⁻¹k(B, x) of some basis points B.
 *
 * <p>The model's covariance is the same under any rotation of its weighted eigenfunctions. This one makes the map
 * triangular, which halves its cost in learning and in prediction.
 */
interface FeatureBasis {
    /** Returns L. */
    Matrix lower();

    /**
     * Returns the derivative of the evidence by K_BB.
     *
     * @param sensitivity FᵀGF, where G is the derivative by the model's covariance FFᵀ
     */
    Matrix byCovariance(Matrix sensitivity);

    /** Returns the derivatives by the free log weights, likewise. */
    double[] byLogWeights(Matrix sensitivity);

    /** With Nyström weights the covariance is K_XB K_BB⁻¹ K_BX, which needs no eigenvectors. */
    record Tied(Matrix lower, Workers workers) implements FeatureBasis {
        static Tied of(BasisParameters setting, Workers workers) {
            Matrix lower = setting.basisCovariance();
            Check.that(
                    Cholesky.factor(lower, workers) == lower.rows(),
                    "kernel %s is not finite at the basis points",
                    setting.kernel());
            return new Tied(Dense.clearUpper(lower), workers);
        }

        @Override
        public Matrix byCovariance(Matrix sensitivity) {
            Matrix half = Triangular.solveTransposed(lower, sensitivity.copy(), workers);
            return Dense.scale(-1, Triangular.solveTransposed(lower, half.transpose(), workers));
        }

        @Override
        public double[] byLogWeights(Matrix sensitivity) {
            return new double[0];
        }
    }
}
