package org.covsketch.gp.eigen;

import org.covsketch.matrix.Matrix;
import org.covsketch.support.Workers;

/**
 * The rows that a basis is fitted to, and the form of the model.
 *
 * @param knownNoise each row's own variance, beside the noise that all share
 * @param corrected whether the noise gains max(0, k(x,x) − q(x,x)), as in EigenGP⁺
 * @param learnsMean whether the targets have a constant mean to be found, or a mean of 0
 */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
public record BasisData(
        Matrix inputs, double[] targets, double[] knownNoise, boolean corrected, boolean learnsMean, Workers workers) {
    int rows() {
        return targets.length;
    }

    BasisData withHeldMean() {
        return new BasisData(inputs, targets, knownNoise, corrected, false, workers);
    }

    /** Returns what a value and a gradient cost, with the kernel's entries counted as flops of a matrix product. */
    double flops(int rank) {
        return (double) rows() * rank * ((corrected ? 8.0 : 3.0) * rank + 16.0 * inputs.columns() + 100);
    }
}
