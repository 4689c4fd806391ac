package org.covsketch.gp.family;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.covsketch.gp.internal.Level;
import org.covsketch.matrix.Matrix;
import org.covsketch.optimize.Bounds;
import org.covsketch.optimize.Minimizer;
import org.covsketch.optimize.Objective;

/**
 * Turns regressions on the indicators of many classes into their probabilities. A class's regression g estimates its
 * probability already, but may be negative, and is too timid where classes are well apart. So the probabilities are in
 * proportion to E[max(g, 0)]^sharpness, with the expectation over g's posterior. A regression flattens the peak of a rare class,
 * so each class also has the factor exp(slope·g + offset).
 *
 * @param shape a factor of the posterior standard deviations, which a Gaussian model of zeros and ones gets only roughly; the
 *     sharpness; and then, unless the model is of format 2, each class's slope and offset
 */
public record IndicatorLink(List<Double> shape) {
    private static final double[] LEAST = {Math.log(0.05), Math.log(0.2)}, GREATEST = {Math.log(20), Math.log(50)};

    /** Keeps a class possible at a noise-free training row of another. */
    private static final double LEAST_SD = 1e-4;

    /** Below this the positive part of a normal variable cancels to rounding, and its asymptotic form takes over. */
    private static final double FAR_TAIL = -20;

    /**
     * Minimises the log loss of predictions that did not see their rows. One more row of doubt for each class keeps the
     * link finite when none is misclassified.
     *
     * @param means a column for each row
     * @param levels of each indicator. In their units, the slopes and offsets have standard normal priors
     */
    public static IndicatorLink learn(Matrix means, Matrix sds, int[] classes, List<Level> levels) {
        int rows = classes.length, count = means.rows();
        double doubt = 1.0 / (rows + count);
        Objective loss = (point, gradient) -> {
            IndicatorLink link = at(point, levels);
            double sum = 0;
            for (int p = 2; p < point.length; p++) {
                sum += point[p] * point[p] / 2 / rows;
                gradient[p] += point[p] / rows;
            }
            for (int i = 0; i < rows; i++) {
                double[] bySpread = new double[count], scores = link.scores(means.column(i), sds.column(i), bySpread);
                double total = logSum(scores);
                for (int c = 0; c < count; c++) {
                    double wanted = doubt + (c == classes[i] ? 1 - count * doubt : 0),
                            excess = Math.exp(scores[c] - total) - wanted;
                    sum -= wanted * (scores[c] - total) / rows;
                    gradient[0] += excess * bySpread[c] / rows;
                    gradient[1] += excess * (scores[c] - link.line(c, means.get(c, i))) / rows;
                    gradient[2 + 2 * c] += excess
                            * (means.get(c, i) - levels.get(c).mean())
                            / Math.sqrt(levels.get(c).scale())
                            / rows;
                    gradient[3 + 2 * c] += excess / rows;
                }
            }
            return sum;
        };
        double[] start = new double[2 + 2 * count], least = start.clone(), greatest = start.clone();
        Arrays.setAll(least, p -> p < 2 ? LEAST[p] : Double.NEGATIVE_INFINITY);
        Arrays.setAll(greatest, p -> p < 2 ? GREATEST[p] : Double.POSITIVE_INFINITY);
        return at(
                new Minimizer(60, 1e-5, 1e-6, 0.5, 1)
                        .minimize(loss, start, new Bounds(least, greatest))
                        .point(),
                levels);
    }

    private static IndicatorLink at(double[] point, List<Level> levels) {
        List<Double> shape = new ArrayList<>(List.of(Math.exp(point[0]), Math.exp(point[1])));
        for (int c = 0; c < levels.size(); c++) {
            double slope = point[2 + 2 * c] / Math.sqrt(levels.get(c).scale());
            shape.addAll(List.of(slope, point[3 + 2 * c] - slope * levels.get(c).mean()));
        }
        return new IndicatorLink(shape);
    }

    /** Returns the probabilities at a point, given each indicator's posterior there. */
    public double[] probabilities(double[] means, double[] sds) {
        double[] scores = scores(means, sds, new double[means.length]);
        double total = logSum(scores);
        return Arrays.stream(scores)
                .map(score -> Math.max(Double.MIN_NORMAL, Math.exp(score - total)))
                .toArray();
    }

    /** Returns the log-probabilities up to a constant, and writes their derivatives by the logarithm of the spread. */
    private double[] scores(double[] means, double[] sds, double[] bySpread) {
        double spread = shape.get(0), sharpness = shape.get(1);
        double[] scores = new double[means.length];
        for (int c = 0; c < scores.length; c++) {
            double sd = spread * Math.max(sds[c], LEAST_SD),
                    z = means[c] / sd,
                    logDensity = -(z * z + Math.log(2 * Math.PI)) / 2;
            double logPart = z < FAR_TAIL
                    ? logDensity - Math.log(z * z + 3)
                    : Math.log(Math.exp(logDensity) + z * Trapezoid.normalCumulative(z));
            scores[c] = sharpness * (Math.log(sd) + logPart) + line(c, means[c]);
            bySpread[c] = sharpness * Math.exp(logDensity - logPart);
        }
        return scores;
    }

    private double line(int c, double mean) {
        return shape.size() == 2 ? 0 : shape.get(2 + 2 * c) * mean + shape.get(3 + 2 * c);
    }

    private static double logSum(double[] logarithms) {
        double largest = Arrays.stream(logarithms).max().orElseThrow(), sum = 0;
        for (double logarithm : logarithms) {
            sum += Math.exp(logarithm - largest);
        }
        return largest + Math.log(sum);
    }
}
