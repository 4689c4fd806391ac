package org.covsketch.residual.sdd;

import java.util.Arrays;
import org.covsketch.support.Workers;

/**
 * Finds the dominant matrix A nearest to a sparse symmetric R, by coordinate ascent on the dual.
 *
 * <p>Row i's constraint has a multiplier λᵢ ≥ 0. Then Aᵢᵢ = Rᵢᵢ + λᵢ, and Aᵢⱼ is Rᵢⱼ shrunk towards zero by (λᵢ + λⱼ)/2.
 * A step gives one row the least multiplier that makes it dominant.
 */
final class DualAscent {
    static final int MOST_SWEEPS = 3000;

    private final double[] diagonal;
    private final double[] multipliers;

    DualAscent(double[] diagonal) {
        this.diagonal = diagonal;
        multipliers = new double[diagonal.length];
    }

    double multiplier(int row) {
        return multipliers[row];
    }

    /** Returns Aᵢⱼ, given Rᵢⱼ. */
    double shrink(int row, int column, double value) {
        double left = Math.abs(value) - (multipliers[row] + multipliers[column]) / 2;
        return left > 0 ? Math.copySign(left, value) : 0;
    }

    /** Sweeps from the current multipliers. Returns whether the steps fell to the given share of R's largest entry. */
    boolean settle(SparseRows entries, double share, Workers workers) {
        double limit = share * Math.max(largest(diagonal), largest(entries.values()));
        double[] scores = new double[entries.longestRow()];
        for (int sweep = 0; sweep < MOST_SWEEPS; sweep++) {
            double longestStep = 0;
            for (int row = 0; row < diagonal.length; row++) {
                double best = bestMultiplier(row, entries, scores);
                longestStep = Math.max(longestStep, Math.abs(best - multipliers[row]));
                multipliers[row] = best;
            }
            boolean settled = longestStep <= limit;
            workers.report("projecting the residual", settled ? 1 : sweep / (sweep + 10.0));
            if (settled) {
                return true;
            }
        }
        return false;
    }

    /**
     * Solves Σⱼ max(0, scoreⱼ − λ) = 2(Rᵢᵢ + λ) by Newton's method, in place of a sort. The equation is convex and piecewise
     * linear, so after one step λ rises to the root, and has reached it when no further score drops out.
     */
    private double bestMultiplier(int row, SparseRows entries, double[] scores) {
        int length = entries.length(row), start = entries.starts()[row];
        for (int p = 0; p < length; p++) {
            scores[p] = 2 * Math.abs(entries.values()[start + p]) - multipliers[entries.columns()[start + p]];
        }
        double root = multipliers[row];
        for (int step = 0, before = -1; ; step++) {
            int above = 0;
            double sum = 0;
            for (int p = 0; p < length; p++) {
                // The sign bit counts without a branch, which would be mispredicted half the time.
                int passes = (int) (Double.doubleToRawLongBits(root - scores[p]) >>> 63);
                above += passes;
                sum += passes * scores[p];
            }
            if (above == before || (step > 1 && above > before)) {
                return root;
            }
            before = above;
            root = Math.max(0, (sum - 2 * diagonal[row]) / (above + 2));
        }
    }

    private static double largest(double[] values) {
        return Arrays.stream(values).map(Math::abs).max().orElse(0);
    }
}
