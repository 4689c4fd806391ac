package org.covsketch.gp.eigen;

import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Cholesky;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.matrix.internal.Triangular;
import org.covsketch.support.Workers;

/**
 * The targets regressed on features F, under P = FFᵀ + R with a diagonal R.
 *
 * @param core the Cholesky factor of A = I + FᵀR⁻¹F
 * @param weights w = A⁻¹FᵀR⁻¹(y − mean)
 * @param logEvidence NaN where rounding has made A indefinite
 */
record FeatureRegression(Matrix core, Matrix weights, double mean, double logEvidence) {
    /** The rows that follow the features in a Gram matrix: the targets, and ones for the mean. */
    static final int SIDES = 2;

    /**
     * Regresses from [F y 1]ᵀR⁻¹[F y 1].
     *
     * @param logNormaliser log det 2πR
     * @param learnsMean whether the mean takes its best value, which needs no term in any gradient, or stays 0
     */
    static FeatureRegression of(Matrix gram, double logNormaliser, boolean learnsMean, Workers workers) {
        int rank = gram.rows() - SIDES;
        Matrix core = Dense.addToDiagonal(1, gram.block(0, 0, rank, rank).copy());
        if (Cholesky.factor(core, workers) < rank) {
            return new FeatureRegression(core, Matrix.zeros(rank, 1), 0, Double.NaN);
        }
        Matrix projected =
                Triangular.solve(core, gram.block(0, rank, rank, SIDES).copy(), workers);
        Matrix left = gram.block(rank, rank, SIDES, SIDES).copy();
        Gemm.multiply(Form.TN, -1, projected, projected, 1, left, workers);
        double mean = learnsMean && left.get(1, 1) > 0 ? left.get(1, 0) / left.get(1, 1) : 0;
        double quadratic = left.get(0, 0) - mean * left.get(1, 0);
        Matrix weights = projected.columnRange(0, 1);
        Dense.add(-mean, projected.columnRange(1, 1), weights);
        return new FeatureRegression(
                core,
                Triangular.solveTransposed(core, weights, workers),
                mean,
                -(logNormaliser + Cholesky.logDet(core) + quadratic) / 2);
    }

    /** Returns A⁻¹. */
    Matrix uncertainty() {
        return Dense.mirrorLower(Cholesky.invert(core.copy()));
    }

    /** Returns FᵀGF = (wwᵀ + A⁻¹ − I)/2, where G is the derivative of the evidence by P. */
    Matrix sensitivity(Matrix uncertainty) {
        Matrix sensitivity = Dense.addToDiagonal(-1, uncertainty.copy());
        Gemm.multiply(Form.NT, 0.5, weights, weights, 0.5, sensitivity, Workers.SERIAL);
        return sensitivity;
    }
}
