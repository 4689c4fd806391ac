package org.covsketch.inverse.internal;

import java.util.Arrays;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.support.Workers;

/**
 * What Woodbury's identity gives for P = UUᵀ + R and right-hand sides Y.
 *
 * @param core the Cholesky factor of A = I + UᵀR⁻¹U
 * @param logDet log det P
 * @param weights A⁻¹UᵀR⁻¹Y
 * @param quadratics YᵀP⁻¹Y
 */
public record WoodburyFit(Matrix core, double logDet, long rows, Matrix weights, Matrix quadratics) {
    /** Returns the log-density of a normal vector y of length n, from log det C and yᵀC⁻¹y. */
    public static double logDensity(long n, double logDet, double quadratic) {
        return -(logDet + quadratic + n * Math.log(2 * Math.PI)) / 2;
    }

    /** Returns the log-density of the columns of Y, as independent draws from N(0, P). */
    public double logLikelihood() {
        return Arrays.stream(Dense.diagonal(quadratics))
                .map(quadratic -> logDensity(rows, logDet, Math.max(0, quadratic)))
                .sum();
    }

    /** Returns the fit for one right-hand side, Y times the coefficients: for Y = [y 1] and (1, −mean), y − mean. */
    public WoodburyFit combine(double... coefficients) {
        return combine(Matrix.wrap(coefficients));
    }

    /** Returns the fit for the right-hand sides YB. */
    public WoodburyFit combine(Matrix b) {
        return new WoodburyFit(
                core, logDet, rows, Gemm.product(Form.NN, weights, b, Workers.SERIAL), Gemm.congruence(quadratics, b));
    }
}
