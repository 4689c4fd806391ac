package org.covsketch.residual.sdd;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.covsketch.kernel.Covariance;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Memory;
import org.covsketch.support.Workers;

/**
 * The entries of R = K − UUᵀ that may survive its projection, with proof that the others do not.
 *
 * <p>An entry survives if 2|Rᵢⱼ| exceeds the sum of two multipliers of the {@link DualAscent}. Every entry that is not a
 * candidate has 2|Rᵢⱼ| ≤ floorᵢ + floorⱼ, so only rows whose multiplier ends below their floor need be checked again.
 */
final class Candidates {
    private static final int FIRST_LENGTH = 40;

    /** The memory for one listed entry, with the spare capacity and the copies made in building a symmetric matrix. */
    private static final double DOUBLES_AN_ENTRY = 10;

    private final Covariance k;
    private final Matrix u;
    private final double negligible;
    private final int longest;
    private final Workers workers;
    private final double[] floors;
    private int length;
    private SparseRows entries;

    /**
     * Makes the first pass. There are no multipliers yet, so the diagonal stands in for them. That ranks each row's
     * entries by the variance of the two residuals' difference or sum, and so lists the rows most like it.
     */
    Candidates(Covariance k, Matrix u, double[] diagonal, double negligible, int cap, Workers workers) {
        int n = k.size();
        this.k = k;
        this.u = u;
        this.negligible = negligible;
        this.workers = workers;
        longest = (int) Math.min(n, cap + cap / 4L + 16);
        length = Math.min(longest, FIRST_LENGTH);
        floors = new double[n];
        entries = SymmetricPairs.symmetric(n, _ -> {});
        double[] open = new double[n];
        Arrays.fill(open, Double.NEGATIVE_INFINITY);
        scan(IntStream.range(0, n).toArray(), diagonal, open);
    }

    SparseRows entries() {
        return entries;
    }

    /** Returns whether the row may have a surviving entry that is not a candidate. */
    boolean isInDoubt(int row, DualAscent dual) {
        return floors[row] - dual.multiplier(row) > 4 * negligible;
    }

    /** Scans the doubtful rows again with the current multipliers, less a margin in case those move a little more. */
    void check(int[] doubtful, DualAscent dual) {
        int n = k.size();
        // Symmetry halves the cost of a whole pass.
        int[] rows = doubtful.length > n / 2 ? IntStream.range(0, n).toArray() : doubtful;
        double[] margins = new double[n], shifts = new double[n], bars = new double[n];
        entries.forEach((i, j, value) -> margins[i] = Math.max(margins[i], Math.abs(dual.shrink(i, j, value))));
        for (int i = 0; i < n; i++) {
            double multiplier = dual.multiplier(i);
            shifts[i] = multiplier - Math.clamp((multiplier - floors[i]) / 2, 0, margins[i] / 4);
            floors[i] = Math.max(floors[i], shifts[i]);
        }
        for (int row : rows) {
            shifts[row] = dual.multiplier(row);
            bars[row] = shifts[row] - margins[row] / 2;
        }
        length = (int) Math.min(longest, 4L * length);
        entries = entries.map((i, j, value) -> 2 * Math.abs(value) > shifts[i] + shifts[j] ? value : 0);
        scan(rows, shifts, bars);
    }

    private void scan(int[] rows, double[] shifts, double[] bars) {
        Memory.require(
                2.0 * u.rows() * u.columns()
                        + DOUBLES_AN_ENTRY * ((double) rows.length * length + entries.nonZeros() / 2.0),
                "the residual sdd, with " + length + " candidates for each of " + rows.length + " rows,",
                "lower the rank or the cap on non-zeros, or use the residual diagonal");
        var lists = new Shortlists(k, u, shifts, bars, length);
        lists.scan(rows, workers);
        for (int row : rows) {
            // A negative excess is halved, because the entry's other row may count the same slack.
            double excess = lists.bar(row) - shifts[row];
            floors[row] = Math.max(0, shifts[row] + Math.max(excess, excess / 2));
        }
        SparseRows earlier = entries;
        entries = SymmetricPairs.symmetric(k.size(), visitor -> {
            earlier.forEach(visitor);
            lists.forEachAbove(negligible, visitor);
        });
    }
}
