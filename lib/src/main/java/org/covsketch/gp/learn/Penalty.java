package org.covsketch.gp.learn;

import java.util.Arrays;
import org.covsketch.support.Mean;
import org.covsketch.support.Pick;

/** Minus the logarithm of two weak priors, for data on which the likelihood alone would mislead. Usual data have neither. */
final class Penalty {
    /**
     * A length is nearly free beyond this many standard deviations of its input, times the number of inputs. So an input
     * pays more where there are more that could fit by chance.
     */
    private static final double IDLE_SPREADS = 5;

    /** The standard deviation of a term's log lengths about their mean. */
    private static final double ANISOTROPY = 2;

    private Penalty() {}

    /** Returns the penalty at a point of the search, given where its lengths and its noise are, and adds its gradient. */
    static double add(Scales scales, int[] lengths, int noise, double[] point, double[] gradient) {
        double sum = forFewRows(scales, lengths, noise, point, gradient);
        for (int first = 0, end = 1; end <= lengths.length; end++) {
            if (end == lengths.length || lengths[end] > lengths[end - 1] + 1) {
                sum += forHeavyTails(scales, Arrays.copyOfRange(lengths, first, end), point, gradient);
                first = end;
            }
        }
        return sum;
    }

    /**
     * With few rows to each input, the likelihood would explain the noise by inputs that only happen to fit it. So an input pays for
     * the logarithm of its relevance, and the noise for that of its smallness. Both fade to nothing at 40 rows to an input.
     */
    private static double forFewRows(Scales scales, int[] lengths, int noise, double[] point, double[] gradient) {
        int inputs = scales.dimensions();
        double strength = Math.clamp(4.0 * inputs / scales.rows() - 0.1, 0, 1);
        double sum = softHinge(strength, point, noise, 0, gradient);
        for (int p : lengths) {
            // A length's coordinate is 0 at √inputs standard deviations.
            sum += softHinge(strength, point, p, Math.log(IDLE_SPREADS * Math.sqrt(inputs)), gradient);
        }
        return sum;
    }

    /**
     * A few outliers would draw one term's lengths apart, until they lay on a stripe. Heavy tails raise the variance of the
     * likelihood's slope by half their excess kurtosis, and the prior for like lengths counts that many times.
     */
    private static double forHeavyTails(Scales scales, int[] lengths, double[] point, double[] gradient) {
        double precision = scales.excessKurtosis() / 2 / (ANISOTROPY * ANISOTROPY);
        double mean = Mean.average(Pick.at(point, lengths)), sum = 0;
        for (int p : lengths) {
            gradient[p] += precision * (point[p] - mean);
            sum += precision * (point[p] - mean) * (point[p] - mean) / 2;
        }
        return sum;
    }

    /** A function that grows with the given slope as a coordinate falls below a corner, and is nearly 0 above it. */
    private static double softHinge(double slope, double[] point, int p, double corner, double[] gradient) {
        double below = corner - point[p];
        gradient[p] -= slope / (1 + Math.exp(-2 * below));
        return slope * (Math.max(below, 0) + Math.log1p(Math.exp(-2 * Math.abs(below))) / 2);
    }
}
