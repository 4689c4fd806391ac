package org.covsketch.gp.family;

import java.util.function.DoubleUnaryOperator;

/**
 * A random threshold T with a log-concave density. A class or a count is settled by whether the latent value passes one.
 *
 * @param peak where the density is highest
 * @param width the distance over which the density changes
 * @param logDensity up to a constant
 */
record Threshold(double peak, double width, DoubleUnaryOperator cumulative, DoubleUnaryOperator logDensity) {
    /**
     * Returns P(T &lt; f) for a normal f. It integrates over the narrower of the two, since the other's distribution
     * function is then smooth. Gauss–Hermite nodes for f alone would step over a large count's threshold.
     */
    double chanceBelow(double mean, double sd) {
        return sd <= width
                ? Trapezoid.average(z -> cumulative.applyAsDouble(mean + sd * z), z -> -z * z / 2, 0, 1)
                : Trapezoid.average(t -> Trapezoid.normalCumulative((mean - t) / sd), logDensity, peak, width);
    }
}
