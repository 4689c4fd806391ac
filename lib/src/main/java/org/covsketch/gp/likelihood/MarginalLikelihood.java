package org.covsketch.gp.likelihood;

import java.util.List;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;

/**
 * The marginal likelihood of targets y ~ N(Hβ, scale·C), with C = K + noise·I + the known noise. H is a column of ones,
 * and the inputs too under a trend. Several targets each have their own β and scale, and their losses are averaged.
 *
 * <p>It works in two steps, because the best mean and scale follow in closed form from the first. An instance keeps its
 * factors between them, so it serves one thread.
 */
public interface MarginalLikelihood {
    /** Returns the number of rows that the likelihood is summed over. */
    int rows();

    /** Factors C. The sums are NaN if it is not positive definite to working precision. */
    Sums factor(Kernel kernel, double noise);

    /**
     * Returns the derivatives of minus the log likelihood by the logarithms of the kernel's parameters, then of the
     * noise. It must follow a successful {@link #factor} with the same kernel and noise.
     *
     * @param combinations B, for which the quadratic part of the loss is half the trace of ZᵀC⁻¹Z, with Z = [Y H]B
     */
    double[] gradient(Kernel kernel, double noise, Matrix combinations);

    /** Adds up gradients in the order given. */
    static double[] total(List<double[]> gradients) {
        double[] total = new double[gradients.getFirst().length];
        gradients.forEach(gradient -> Dense.add(1, Matrix.wrap(gradient), Matrix.wrap(total)));
        return total;
    }
}
