package org.covsketch.residual;

import java.util.Arrays;
import java.util.Optional;

/**
 * TᵀT ≈ I + HᵀH, for a lower triangle T that has entries only where H does. It only preconditions, so single precision
 * serves for all but its diagonal.
 */
final class IncompleteCholesky {
    /** What the later rows leave on a diagonal is at least 1 in a complete factorisation. */
    private static final double BREAKDOWN = 0.5;

    private final int[] starts;
    private final int[] columns;
    private final float[] entries;
    private final double[] diagonal;

    private IncompleteCholesky(SparseWhitener h) {
        starts = h.starts;
        columns = h.columns;
        entries = new float[columns.length];
        diagonal = new double[h.size()];
        Arrays.fill(diagonal, 1);
    }

    /** Returns the factor, unless it breaks down. */
    static Optional<IncompleteCholesky> of(SparseWhitener h) {
        var factor = new IncompleteCholesky(h);
        double[] current = new double[2 * h.size()];
        for (int i = h.size() - 1; i >= 0; i--) {
            if (!(factor.diagonal[i] >= BREAKDOWN)) {
                return Optional.empty();
            }
            factor.eliminate(i, h, current);
        }
        return Optional.of(factor);
    }

    /** Replaces x by T⁻ᵀx, and returns its squared length. */
    double solveFirstHalf(double[] x) {
        double squares = 0;
        for (int i = x.length - 1; i >= 0; i--) {
            double solved = x[i] / diagonal[i];
            x[i] = solved;
            squares += solved * solved;
            for (int p = starts[i]; p < starts[i + 1]; p++) {
                x[columns[p]] -= entries[p] * solved;
            }
        }
        return squares;
    }

    /** Replaces x by T⁻¹x. */
    void solveSecondHalf(double[] x) {
        for (int i = 0; i < x.length; i++) {
            double sum = 0;
            for (int p = starts[i]; p < starts[i + 1]; p++) {
                sum += entries[p] * x[columns[p]];
            }
            x[i] = (x[i] - sum) / diagonal[i];
        }
    }

    /**
     * Finishes row t of T, and adds hhᵀ − ttᵀ to the earlier rows, for the same row h of H. Only that small difference
     * is ever stored.
     *
     * @param current zeros, into which h and t are spread, side by side
     */
    private void eliminate(int i, SparseWhitener h, double[] current) {
        diagonal[i] = Math.sqrt(diagonal[i] + h.diagonal[i] * h.diagonal[i]);
        for (int p = starts[i]; p < starts[i + 1]; p++) {
            double entry = (entries[p] + h.diagonal[i] * h.entries[p]) / diagonal[i];
            entries[p] = (float) entry;
            current[2 * columns[p]] = h.entries[p];
            current[2 * columns[p] + 1] = entry;
        }
        for (int p = starts[i]; p < starts[i + 1]; p++) {
            int j = columns[p];
            double hj = current[2 * j], tj = current[2 * j + 1];
            diagonal[j] += hj * hj - tj * tj;
            for (int q = starts[j]; q < starts[j + 1]; q++) {
                entries[q] += (float) (hj * current[2 * columns[q]] - tj * current[2 * columns[q] + 1]);
            }
        }
        for (int p = starts[i]; p < starts[i + 1]; p++) {
            current[2 * columns[p]] = 0;
            current[2 * columns[p] + 1] = 0;
        }
    }
}
