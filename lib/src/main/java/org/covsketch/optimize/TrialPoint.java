package org.covsketch.optimize;

import java.util.Arrays;

/** The objective at one point. The value is +∞ where it or the gradient is not finite. */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed once made.
record TrialPoint(double[] point, double value, double[] gradient) {
    static TrialPoint of(Objective objective, double[] point) {
        double[] gradient = new double[point.length];
        double value = objective.evaluate(point, gradient);
        boolean finite = Double.isFinite(value) && Arrays.stream(gradient).allMatch(Double::isFinite);
        return new TrialPoint(point, finite ? value : Double.POSITIVE_INFINITY, gradient);
    }
}
