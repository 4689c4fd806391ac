package org.covsketch.gp.family;

/** Two classes: y is 1 with probability σ(f), and otherwise 0. */
public record BernoulliLaw() implements LogConcaveLaw {
    /** Class 1 is drawn when f exceeds a logistic variable. */
    private static final Threshold LOGISTIC =
            new Threshold(0, 1, Logistic::of, t -> Logistic.log(t) + Logistic.log(-t));

    /** Returns the probabilities of the two classes, averaged over a normal f. */
    public static double[] probabilities(double mean, double sd) {
        double rarer = Math.max(Double.MIN_NORMAL, LOGISTIC.chanceBelow(-Math.abs(mean), sd));
        return mean > 0 ? new double[] {rarer, 1 - rarer} : new double[] {1 - rarer, rarer};
    }

    @Override
    public double logDensity(double y, double f) {
        return Logistic.log(y > 0 ? f : -f);
    }

    @Override
    public double expected(double f) {
        return Logistic.of(f);
    }

    /** Like the probability itself, this integrates over the narrower of f and the threshold. */
    @Override
    public double meanSlope(double mean, double sd, double ofMean, double ofSd) {
        if (sd <= LOGISTIC.width()) {
            return Trapezoid.average(
                    z -> Math.exp(LOGISTIC.logDensity().applyAsDouble(mean + sd * z)) * (ofMean + z * ofSd),
                    z -> -z * z / 2,
                    0,
                    1);
        }
        return Trapezoid.average(
                        t -> Math.exp(-Math.pow((mean - t) / sd, 2) / 2) * (ofMean - (mean - t) / sd * ofSd),
                        LOGISTIC.logDensity(),
                        0,
                        1)
                / (sd * Math.sqrt(2 * Math.PI));
    }

    @Override
    public Derivatives derivatives(double y, double f) {
        double one = Logistic.of(f), zero = Logistic.of(-f);
        return new Derivatives(y > 0 ? zero : -one, one * zero, one * zero * (zero - one));
    }

    @Override
    public double anchor(double y) {
        return 0;
    }

    @Override
    public double start(double y, double mean) {
        return Math.clamp(mean, -LONGEST_OVERSHOOT, LONGEST_OVERSHOOT);
    }
}
