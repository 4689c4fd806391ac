package org.covsketch.gp.family;

import java.util.function.DoubleUnaryOperator;
import org.apache.commons.numbers.gamma.Erfc;

/** Integrals against a smooth function with one peak, by the trapezoid rule, which converges geometrically on those. */
final class Trapezoid {
    /** In widths of the bell. It leaves errors of about 1e-8. */
    private static final double STEP = 0.5;

    private static final double NEGLIGIBLE = 1e-12;

    private Trapezoid() {}

    /** Returns the average of a function that is no sharper than the bell, whose logarithm is given up to a constant. */
    static double average(DoubleUnaryOperator function, DoubleUnaryOperator logBell, double peak, double width) {
        double[] sums = sums(function, logBell, peak, width);
        return sums[1] / sums[0];
    }

    static double logArea(DoubleUnaryOperator logBell, double peak, double width) {
        return logBell.applyAsDouble(peak) + Math.log(STEP * width * sums(_ -> 0, logBell, peak, width)[0]);
    }

    static double normalCumulative(double z) {
        return Erfc.value(-z / Math.sqrt(2)) / 2;
    }

    /** Returns the sum of the weights, and the weighted sum of the function. */
    private static double[] sums(DoubleUnaryOperator function, DoubleUnaryOperator logBell, double peak, double width) {
        double top = logBell.applyAsDouble(peak), total = 1, sum = function.applyAsDouble(peak);
        for (int side = -1; side <= 1; side += 2) {
            double weight = 1;
            for (int node = 1; weight > NEGLIGIBLE; node++) {
                double x = peak + side * node * STEP * width;
                weight = Math.exp(logBell.applyAsDouble(x) - top);
                total += weight;
                sum += weight * function.applyAsDouble(x);
            }
        }
        return new double[] {total, sum};
    }
}
