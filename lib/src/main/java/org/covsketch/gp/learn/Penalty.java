package org.covsketch.gp.learn;

/**
 * Minus the logarithm of a weak prior, for data with few rows to each input. The likelihood alone would then explain the
 * noise by inputs that only happen to fit it, and promise intervals that are far too narrow.
 *
 * <p>An input pays for the logarithm of its relevance, so a few strong inputs cost less than many weak ones, and the noise
 * pays for the logarithm of its smallness. Both fade to nothing at 40 rows to an input.
 */
record Penalty(double strength, double idleCoordinate) {
    /**
     * A length is nearly free beyond this many standard deviations of its input, times the number of inputs. So an input
     * pays more where there are more that could fit by chance.
     */
    private static final double IDLE_SPREADS = 5;

    static Penalty of(Scales scales) {
        int inputs = scales.dimensions();
        // A length's coordinate is 0 at √inputs standard deviations.
        return new Penalty(
                Math.clamp(4.0 * inputs / scales.rows() - 0.1, 0, 1), Math.log(IDLE_SPREADS * Math.sqrt(inputs)));
    }

    /** Returns the penalty at a point of the search, and adds its gradient. */
    double add(double[] point, int[] lengths, int noise, double[] gradient) {
        double sum = softHinge(point, noise, 0, gradient);
        for (int p : lengths) {
            sum += softHinge(point, p, idleCoordinate, gradient);
        }
        return sum;
    }

    /** A function that grows with slope 1 as a coordinate falls below a corner, and is nearly 0 above it. */
    private double softHinge(double[] point, int p, double corner, double[] gradient) {
        double below = corner - point[p];
        gradient[p] -= strength / (1 + Math.exp(-2 * below));
        return strength * (Math.max(below, 0) + Math.log1p(Math.exp(-2 * Math.abs(below))) / 2);
    }
}
