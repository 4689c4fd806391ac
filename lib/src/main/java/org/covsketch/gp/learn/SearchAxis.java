package org.covsketch.gp.learn;

import org.covsketch.kernel.Parameter;

/**
 * One coordinate of the search: stretch·log(value / unit). The unit comes from the data, so that the search is the same
 * in any units.
 */
record SearchAxis(double unit, double stretch, double least, double greatest) {
    /** Much less noise than this, relative to the signal, would be lost in the rounding of a large covariance matrix. */
    private static final double LEAST_NOISE = 1e-9;

    /** Returns the axis of a parameter, given the value that suits the data if it is a variance. */
    static SearchAxis of(Parameter parameter, double balancedValue, Scales scales) {
        Spread spread = scales.of(parameter);
        double given = parameter.value();
        SearchAxis axis = switch (parameter.kind()) {
            case LENGTH -> {
                double unit = spread.deviation() * scales.reach(parameter);
                yield spread.varies()
                        ? new SearchAxis(unit, 1, Math.min(unit, spread.spacing()) / 100, 1e4 * unit)
                        : held(given);
            }
            // A small change of a period shifts the phase in proportion to the number of cycles.
            case PERIOD ->
                spread.varies()
                        ? new SearchAxis(
                                given, Math.clamp(10 * spread.deviation() / given, 1, 1e4), given / 1e3, given * 1e3)
                        : held(given);
            case VARIANCE -> around(balancedValue, 1e-9, 1e6);
            case OFFSET -> around(scales.squaredNorm(), 1e-9, 1e6);
            case SHAPE -> around(1, 1e-5, 1e5);
        };
        return new SearchAxis(axis.unit, axis.stretch, Math.min(axis.least, given), Math.max(axis.greatest, given));
    }

    static SearchAxis ofNoise(double signal) {
        return around(signal, LEAST_NOISE, 1e5);
    }

    /** Returns the axis of an angle, given its exponential. The more the lengths differ, the more a small turn does. */
    static SearchAxis ofAngle(double exponential, double lengthRatio) {
        return new SearchAxis(
                exponential, Math.max(lengthRatio, 1 / lengthRatio), exponential / 1e3, exponential * 1e3);
    }

    static SearchAxis held(double value) {
        return around(value, 1, 1);
    }

    private static SearchAxis around(double unit, double below, double above) {
        return new SearchAxis(unit, 1, unit * below, unit * above);
    }

    SearchAxis atMost(double limit) {
        return new SearchAxis(unit, stretch, least, Math.min(greatest, limit));
    }

    boolean isHeld() {
        return least == greatest;
    }

    /** Returns the coordinate of the nearest value within the bounds. */
    double coordinate(double value) {
        return stretch * Math.log(Math.clamp(value, least, greatest) / unit);
    }

    double value(double coordinate) {
        return unit * Math.exp(coordinate / stretch);
    }
}
