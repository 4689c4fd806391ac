package org.covsketch.mcmc.internal;

import java.util.Arrays;

/**
 * All that the likelihood needs of one kernel's UUᵀ + missed·I and the targets y, in O(rank) numbers.
 *
 * @param values the eigenvalues of UUᵀ
 * @param coordinates y along their eigenvectors
 * @param leftOver the squared length of the rest of y
 * @param missed the mean of diag(K − UUᵀ)
 * @param nugget that mean where the model adds it, and otherwise 0
 * @param rank that of the factor, which may have columns too small to give an eigenvalue
 */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
record Spectrum(
        int rows, double[] values, double[] coordinates, double leftOver, double missed, double nugget, int rank) {
    /** Returns the mean of diag(K). */
    double level() {
        return Arrays.stream(values).sum() / rows + missed;
    }
}
