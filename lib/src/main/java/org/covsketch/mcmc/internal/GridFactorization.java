package org.covsketch.mcmc.internal;

import org.covsketch.gp.internal.Regression;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Check;

/**
 * What is kept of the factorisation of C = K + ratio·I at one point of the grid.
 *
 * @param ratio the noise over the variance
 * @param quadratic yᵀC⁻¹y
 * @param probed the means and the variances of the function at a few fixed points, in two columns
 * @param jitter what had to be added to the ratio
 */
record GridFactorization(Kernel kernel, double ratio, double logDet, double quadratic, Matrix probed, double jitter) {
    static GridFactorization of(Kernel kernel, double ratio, Regression regression, Matrix probes) {
        double logDet = regression.solver().logDet(),
                quadratic = regression.products().get(0, 0);
        Check.numerically(
                Double.isFinite(logDet) && quadratic > 0,
                "kernel %s with a noise of %s cannot be factored in double precision",
                kernel,
                ratio);
        return new GridFactorization(
                kernel,
                ratio,
                logDet,
                quadratic,
                regression.predictor().predict(probes),
                regression.plan().jitter());
    }

    /** Returns the two functions that are interpolated. The log likelihood is linear in them at the best variance. */
    double[] parts() {
        return new double[] {logDet, Math.log(quadratic)};
    }
}
