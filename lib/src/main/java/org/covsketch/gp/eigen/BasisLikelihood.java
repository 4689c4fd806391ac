package org.covsketch.gp.eigen;

import org.covsketch.matrix.Matrix;
import org.covsketch.support.Workers;

/**
 * The log marginal likelihood of a setting, in O(n·rank² + n·rank·inputs) time and O(n + rank²) space.
 *
 * @param knownNoise each row's own variance, beside the setting's
 * @param corrected whether the noise gains max(0, k(x,x) − q(x,x)), as in EigenGP⁺
 * @param learnsMean whether the targets have a constant mean to be found, or a mean of 0
 */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
public record BasisLikelihood(
        Matrix inputs, double[] targets, double[] knownNoise, boolean corrected, boolean learnsMean, Workers workers) {
    /** Makes the first pass over the rows, which gives the value. */
    public Evaluation at(BasisParameters setting) {
        return new Evaluation(this, setting);
    }

    int rows() {
        return targets.length;
    }

    /** Returns what a value and a gradient cost, with the kernel's entries counted as flops of a matrix product. */
    double flops(int rank) {
        return (double) rows() * rank * ((corrected ? 8.0 : 3.0) * rank + 16.0 * inputs.columns() + 100);
    }
}
