package org.covsketch.gp.learn;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.covsketch.gp.family.BernoulliLaw;
import org.covsketch.gp.family.ObservationLaw;
import org.covsketch.gp.family.Observed;
import org.covsketch.gp.family.StudentLaw;
import org.covsketch.support.Mean;

/** Rough values of a family's latent function, on which a plain regression finds the kernel's form and a start. */
final class WorkingTargets {
    /** The log odds between a row of one class and a row of the other. */
    private static final double CLASS_GAP = 6;

    /** In interquartile ranges from the median, and in robust standard deviations from the fit. */
    private static final double FAR = 4;

    /** The median size of a standard normal variable. */
    private static final double MEDIAN_SIZE = 0.6745;

    private WorkingTargets() {}

    static double[] of(Observed data, ObservationLaw law) {
        return switch (law) {
            case BernoulliLaw _ -> ofClasses(data.values());
            case StudentLaw _ -> clamped(data.values());
            default -> ofCounts(data);
        };
    }

    /** Returns the constant latent value that suits the outcomes. Half a count keeps it finite where all are 0. */
    static double level(Observed data, ObservationLaw law) {
        double sum = Arrays.stream(data.values()).sum();
        return switch (law) {
            case BernoulliLaw _ -> Math.log(sum / (data.size() - sum));
            case StudentLaw _ -> sorted(data.values())[data.size() / 2];
            default -> logRate(data);
        };
    }

    /** Returns the targets with the fit in place of each one that is far from it, or nothing if none is. */
    static Optional<double[]> withoutOutliers(double[] targets, double[] fit) {
        double[] errors = IntStream.range(0, fit.length)
                .mapToDouble(i -> Math.abs(targets[i] - fit[i]))
                .toArray();
        double[] ranked = sorted(errors);
        double limit = FAR * ranked[ranked.length / 2] / MEDIAN_SIZE;
        return ranked[ranked.length - 1] <= 2 * limit
                ? Optional.empty()
                : Optional.of(IntStream.range(0, fit.length)
                        .mapToDouble(i -> errors[i] > limit ? fit[i] : targets[i])
                        .toArray());
    }

    /** Returns the noise that the working targets of Poisson counts would have. */
    static double poissonNoise(Observed data) {
        double rate = Math.exp(logRate(data)), pad = pad(data);
        return IntStream.range(0, data.size())
                .mapToDouble(i -> {
                    double y = data.values()[i];
                    return (y + 0.5) * Math.pow((1 + pad) / (y + pad * rate * Math.exp(data.offsets()[i])), 2);
                })
                .average()
                .orElseThrow();
    }

    private static double[] ofClasses(double[] classes) {
        double share = Mean.average(classes);
        return Arrays.stream(classes)
                .map(y -> Math.log(share / (1 - share)) + CLASS_GAP * (y - share))
                .toArray();
    }

    /** The logarithm of a padded rate, stretched to have the slope of the plain logarithm at the overall rate. */
    private static double[] ofCounts(Observed data) {
        double logRate = logRate(data), pad = pad(data);
        return IntStream.range(0, data.size())
                .mapToDouble(i -> logRate
                        + (1 + pad)
                                * Math.log(
                                        (data.values()[i] / Math.exp(logRate + data.offsets()[i]) + pad) / (1 + pad)))
                .toArray();
    }

    private static double logRate(Observed data) {
        return Math.log(
                total(data) / Arrays.stream(data.offsets()).map(Math::exp).sum());
    }

    /** Half a count, as a share of the average count. */
    private static double pad(Observed data) {
        return 0.5 * data.size() / total(data);
    }

    private static double total(Observed data) {
        return Math.max(0.5, Arrays.stream(data.values()).sum());
    }

    private static double[] clamped(double[] targets) {
        double[] ranked = sorted(targets);
        int n = ranked.length;
        double median = ranked[n / 2], reach = FAR * (ranked[n - 1 - n / 4] - ranked[n / 4]);
        return reach == 0
                ? targets
                : Arrays.stream(targets)
                        .map(y -> Math.clamp(y, median - reach, median + reach))
                        .toArray();
    }

    private static double[] sorted(double[] values) {
        return Arrays.stream(values).sorted().toArray();
    }
}
