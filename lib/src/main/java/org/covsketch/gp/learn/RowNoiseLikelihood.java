package org.covsketch.gp.learn;

import java.util.function.Function;
import org.covsketch.inverse.internal.Solver;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;

/** A joint Gaussian likelihood that takes a new noise for each row, and new sides, as Laplace's method needs. */
interface RowNoiseLikelihood {
    /**
     * Returns the map from the rows' noise to the inverse of C = K + noise. Each inverse holds until the next is made.
     * Both throw {@link org.covsketch.NumericalException} if the matrix is not positive definite.
     */
    Function<double[], Solver> inverses(Kernel kernel);

    /**
     * Returns the derivatives of (log det C + Σ ±zᵀC⁻¹z)/2 by the logarithms of the kernel's parameters, for the last
     * inverse, which it uses up.
     *
     * @param sides a column for each z
     * @param added how many of them, from the first, take the plus sign
     */
    double[] signedGradient(Kernel kernel, Matrix sides, int added);
}
