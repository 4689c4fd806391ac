package org.covsketch.inverse.internal;

import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Cholesky;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.matrix.internal.Triangular;
import org.covsketch.support.Workers;

/**
 * The generalised least-squares fit of targets Y to regressors H, from the products [Y H]ᵀP⁻¹[Y H].
 *
 * @param lower the Cholesky factor of HᵀP⁻¹H, whose inverse is the covariance of a target's coefficients
 * @param coefficients β = (HᵀP⁻¹H)⁻¹HᵀP⁻¹Y
 * @param residualSquares (Y − Hβ)ᵀP⁻¹(Y − Hβ)
 */
public record LeastSquares(Matrix lower, Matrix coefficients, Matrix residualSquares) {
    /** Reads the lower triangle of the products. The fit is NaN if the regressors are dependent to working precision. */
    public static LeastSquares of(Matrix products, int targets) {
        int regressors = products.rows() - targets;
        Matrix lower = products.block(targets, targets, regressors, regressors).copy();
        Matrix whitened = products.block(targets, 0, regressors, targets).copy();
        Matrix residualSquares = products.block(0, 0, targets, targets).copy();
        if (Cholesky.factor(lower, Workers.SERIAL) < regressors) {
            return new LeastSquares(lower, whitened.fill(Double.NaN), residualSquares.fill(Double.NaN));
        }
        Triangular.solve(Dense.clearUpper(lower), whitened, Workers.SERIAL);
        Gemm.addLower(Form.TN, -1, whitened, whitened, residualSquares, Workers.SERIAL);
        return new LeastSquares(
                lower, Triangular.solveTransposed(lower, whitened, Workers.SERIAL), Dense.mirrorLower(residualSquares));
    }

    /** Returns the matrix B for which [Y H]B = Y − Hβ. */
    public Matrix departures() {
        int targets = coefficients.columns(), regressors = coefficients.rows();
        Matrix combinations = Matrix.zeros(targets + regressors, targets);
        Dense.addToDiagonal(1, combinations.rowRange(0, targets));
        Dense.add(-1, coefficients, combinations.rowRange(targets, regressors));
        return combinations;
    }
}
