package org.covsketch.operator;

import java.util.Arrays;
import org.covsketch.InvalidInputException;
import org.covsketch.kernel.Covariance;
import org.covsketch.support.Check;

/**
 * Tells a matrix's rounding errors from its substance.
 *
 * @param precision the relative error of an entry
 * @param scale the largest entry
 */
public record Rounding(double precision, double scale) {
    public static final double EPSILON = 0x1p-53;

    /** A file of short numbers is more likely exact than rounded that coarsely. */
    private static final double COARSEST = 1e-6;

    /** Checks the diagonal of K, and returns the rounding of K. */
    public static Rounding of(Covariance k, double[] diagonal) {
        var rounding = new Rounding(
                Math.clamp(k.precision(), EPSILON, COARSEST),
                Arrays.stream(diagonal).filter(Double::isFinite).max().orElse(0));
        for (int i = 0; i < diagonal.length; i++) {
            if (!(diagonal[i] >= -rounding.negativeLimit() && Double.isFinite(diagonal[i]))) {
                Check.that(
                        false,
                        "the covariance is not positive semidefinite and finite: diagonal entry %s is %s",
                        i + 1,
                        diagonal[i]);
            }
        }
        return rounding;
    }

    /** Returns the size of the errors in a block of the given order. Added to its diagonal, it keeps UUᵀ ≤ K. */
    public double shift(int order) {
        return 4 * Math.sqrt(order) * precision * scale;
    }

    /** Returns the level at which a pivot is mostly rounding, and the numerical rank is reached. */
    public double floor(int order) {
        return Math.max(1e-13 * scale, 4 * shift(order));
    }

    /** Returns how far below zero a variance must be to prove the matrix indefinite. */
    public double negativeLimit() {
        return 10 * Math.sqrt(precision) * Math.max(0, scale);
    }

    /** Returns whether a refusal says that the matrix was found indefinite. */
    public static boolean isIndefinite(InvalidInputException refusal) {
        return String.valueOf(refusal.getMessage()).startsWith("the covariance is indefinite");
    }

    /** Refuses the matrix if the variance of a row, given some others, shows that it is not a covariance. */
    public void requireVariance(double variance, int row) {
        if (!Double.isFinite(variance)) {
            throw new InvalidInputException("the covariance is not finite in row " + (row + 1));
        }
        if (variance < -negativeLimit()) {
            throw new InvalidInputException("the covariance is indefinite: given other rows, row " + (row + 1)
                    + " has the variance " + (float) variance);
        }
    }
}
