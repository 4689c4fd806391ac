package org.covsketch.gp.family;

import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.numbers.gamma.InverseErfc;

/** A law of counts with mean μ = eᶠ and variance μ + dispersion·μ². */
interface CountLaw extends LogConcaveLaw, NumericLaw {
    /** Beyond this, counts are so dense that a quantile need not be found to the last one. */
    double RESOLUTION = 1e-9;

    double dispersion();

    /** Returns P(y &gt; count) given f. */
    double chanceAbove(double count, double f);

    @Override
    default double anchor(double y) {
        return Math.log(y + 0.5);
    }

    /** The count itself where counts are large, and the prior's mean where they are rare. */
    @Override
    default double start(double y, double mean) {
        return anchor(y) + Math.max(-10, Logistic.log(mean + Math.log(2)));
    }

    @Override
    default double mean(double mean, double sd) {
        return Math.exp(mean + sd * sd / 2);
    }

    @Override
    default double expected(double f) {
        return Math.exp(f);
    }

    @Override
    default double meanSlope(double mean, double sd, double ofMean, double ofSd) {
        return mean(mean, sd) * (ofMean + sd * ofSd);
    }

    @Override
    default double deviation(double mean, double sd) {
        double expected = mean(mean, sd), excess = Math.expm1(sd * sd + Math.log1p(dispersion()));
        return Math.sqrt(expected) * Math.sqrt(1 + expected * excess);
    }

    @Override
    default double cumulative(double y, double mean, double sd) {
        return y < 0 ? 0 : 1 - threshold(Math.floor(y)).chanceBelow(mean, sd);
    }

    /** Brackets the quantile by doubling steps from a log-normal guess, and bisects. */
    @Override
    default double quantile(double probability, double mean, double sd) {
        double z = -Math.sqrt(2) * InverseErfc.value(2 * probability);
        double spread = Math.sqrt(sd * sd + Math.log1p(dispersion() + Math.min(1, Math.exp(-mean))));
        double guess = Math.floor(Math.exp(Math.min(mean + z * spread, 600)));
        DoublePredicate isEnough = count -> cumulative(count, mean, sd) >= probability;
        double low = guess, high = guess, step = Math.ceil(Math.max(1, guess * spread / 64));
        if (isEnough.test(guess)) {
            for (low = Math.max(-1, guess - step); isEnough.test(low); low = Math.max(-1, low - step)) {
                high = low;
                step *= 2;
            }
        } else {
            for (high = guess + step; Double.isFinite(high) && !isEnough.test(high); high += step) {
                low = high;
                step *= 2;
            }
        }
        while (high - low > Math.max(1, RESOLUTION * high)) {
            double middle = Math.floor((low + high) / 2);
            if (isEnough.test(middle)) {
                high = middle;
            } else {
                low = middle;
            }
        }
        return high;
    }

    /** Sums outwards from the integrand's own peak, which lies far from the mean for a surprising count. */
    @Override
    default double logPredictive(double y, double mean, double sd) {
        if (sd == 0) {
            return logDensity(y, mean);
        }
        double peak = mean, width = sd, move = Double.POSITIVE_INFINITY;
        for (int step = 0; step < 1000 && Math.abs(move) > width / 10; step++) {
            Derivatives at = derivatives(y, peak);
            width = 1 / Math.sqrt(at.curvature() + 1 / (sd * sd));
            move = Math.clamp((at.slope() - (peak - mean) / (sd * sd)) * width * width, -1, 1);
            peak += move;
        }
        DoubleUnaryOperator integrand = f -> logDensity(y, f) - Math.pow((f - mean) / sd, 2) / 2;
        return Trapezoid.logArea(integrand, peak, Math.min(1, width)) - Math.log(sd * Math.sqrt(2 * Math.PI));
    }

    /** The value that f must pass for y to exceed a count has a density in proportion to the next count's probability. */
    private Threshold threshold(double count) {
        double peak = Math.log(count + 1), width = Math.sqrt(1 / (count + 1) + dispersion());
        return new Threshold(peak, Math.min(1, width), f -> chanceAbove(count, f), f -> logRatio(count + 1, f - peak));
    }

    /** Returns the log-density of y at f = log y + shift, less that at log y, without the cancellation of the two. */
    double logRatio(double y, double shift);
}
