package org.covsketch.cli;

/** The scale on which a regression's prediction is normal: the target's own, or that of its logarithm. */
final class NormalScale {
    private static final double Z95 = 1.959963984540054;

    private NormalScale() {}

    static double of(boolean logarithmic, double target) {
        return logarithmic ? Math.log(target) : target;
    }

    /** Returns the sd of the prediction with this 95% interval. */
    static double sd(boolean logarithmic, double lower, double upper) {
        return (of(logarithmic, upper) - of(logarithmic, lower)) / (2 * Z95);
    }

    /** Returns a target's distance from that prediction's centre, in sds. */
    static double error(boolean logarithmic, double target, double lower, double upper) {
        return (of(logarithmic, target) - (of(logarithmic, lower) + of(logarithmic, upper)) / 2)
                / sd(logarithmic, lower, upper);
    }
}
