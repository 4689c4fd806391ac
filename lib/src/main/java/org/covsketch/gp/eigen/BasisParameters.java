package org.covsketch.gp.eigen;

import org.covsketch.gp.internal.Predictor;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.jspecify.annotations.Nullable;

/**
 * What EigenGP learns.
 *
 * @param kernel a scaled squared exponential
 * @param noise the variance that all rows share
 * @param points the basis points B, one to a row
 * @param logWeights for each eigenfunction of K_BB, largest first, the logarithm of its weight over the Nyström weight
 *     λ/M; or null where the weights are tied to those
 */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
public record BasisParameters(Kernel kernel, double noise, Matrix points, double @Nullable [] logWeights) {
    /** The share of the prior variance that is added to the diagonal of K_BB, so that basis points may coincide. */
    static final double NUGGET = 1e-8;

    int rank() {
        return points.rows();
    }

    /** Returns k(x, x), which is the same everywhere. */
    double variance() {
        return kernel.diagonal(points.rowRange(0, 1))[0];
    }

    /** Returns K_BB with its nugget. */
    Matrix basisCovariance() {
        return Dense.addToDiagonal(NUGGET * variance(), Predictor.cross(kernel, points, points));
    }

    BasisParameters withLogWeights(double[] newLogWeights) {
        return new BasisParameters(kernel, noise, points, newLogWeights);
    }
}
