package org.covsketch.gp.learn;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.covsketch.gp.Prior;
import org.covsketch.gp.likelihood.Observations;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.Parameter;
import org.covsketch.kernel.internal.InputMap;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.kernel.internal.Rewrites;
import org.covsketch.matrix.Matrix;
import org.covsketch.optimize.Bounds;
import org.covsketch.optimize.Minimum;

/** What a user should be told about a learned model. */
final class Warnings {
    /** An input has no effect when its length is this many times its spread, and as many times another's. */
    private static final double IDLE_LENGTH = Math.log(100);

    private static final int MOST_NAMES = 8;

    /** A fit whose leave-one-out predictions explain this share of the variance has found more than noise. */
    private static final double EXPLAINS = 0.15;

    /** An input is skewed when one of its outer deciles lies this many times as far from the median as the other. */
    private static final double SKEW = 10;

    private static final int SKEW_ROWS = 2048;

    /** Nominal 95% intervals that hold less than this share of the rows, beyond chance, are too narrow. */
    private static final double LEAST_COVERAGE = 0.9;

    private final Scales scales;
    private final boolean isDefault;
    private final boolean byLine;
    private final boolean trended;
    private final List<String> names;
    private final List<String> messages = new ArrayList<>();

    /** Starts with the constant columns. */
    Warnings(Prior prior, Scales scales) {
        names = prior.inputNames();
        isDefault = prior.kernel().isEmpty();
        byLine = prior.lineNumbers().isPresent();
        trended = prior.hasLinearTrend();
        this.scales = scales;
        List<String> constant = IntStream.range(0, scales.columns().size())
                .filter(d -> !scales.columns().get(d).varies())
                .mapToObj(this::name)
                .toList();
        addAbout(
                constant,
                "is constant and tells nothing about the target",
                "are constant and tell nothing about the target");
    }

    List<String> list() {
        return messages;
    }

    private void add(String message) {
        messages.add(message);
    }

    /**
     * Reviews an optimum.
     *
     * @param gain how much its log likelihood exceeds that of noise alone
     * @param explained the share of the variance that its leave-one-out predictions explain
     */
    void review(Candidate best, double gain, double explained, InputMap map) {
        // Akaike's criterion: each parameter gains about this much by fitting noise.
        if (gain < 1 + best.space().freedom() && explained < EXPLAINS) {
            add("the fit found only noise: the inputs explain the target no better than its mean does");
            return;
        }
        reviewBounds(best, map);
        Minimum minimum = best.minimum();
        boolean atRoundingLevel = best.point()[best.space().noiseIndex()] < Math.log(1e-6);
        if (minimum.stop() == Minimum.Stop.EVALUATION_LIMIT) {
            add("learning did not converge in " + minimum.evaluations() + " evaluations; fit again from these values");
        } else if (!minimum.stop().converged() && !atRoundingLevel) {
            add("learning did not converge: no step along the gradient raised the likelihood");
        }
    }

    /** Names the inputs that matter to the fit, and whose values crowd at one end of their range. */
    void reviewSkew(Matrix inputs, Kernel kernel) {
        double[] lengths = Kernels.lengths(kernel, inputs);
        int stride = Math.ceilDiv(inputs.rows(), SKEW_ROWS);
        List<String> skewed = new ArrayList<>();
        for (int d : scales.flatQuantities()) {
            double[] sorted = IntStream.range(0, inputs.rows() / stride)
                    .mapToDouble(i -> inputs.get(i * stride, d))
                    .sorted()
                    .toArray();
            int n = sorted.length;
            double low = sorted[n / 10], median = sorted[n / 2], high = sorted[n - 1 - n / 10];
            // Deciles that tie, as in a column of mostly zeros, are no case for a logarithm.
            if (n >= 50
                    && !Kernels.map(kernel).has(InputMap.Part.WARP)
                    && low < sorted[n / 4]
                    && high - median > SKEW * (median - low)
                    && lengths[d] < 10 * (high - low)
                    && sorted[0] >= 0) {
                skewed.add(name(d));
            }
        }
        addAbout(
                skewed,
                "is heavily skewed, so one length cannot suit its whole range; its logarithm may fit better",
                "are heavily skewed, so one length cannot suit the whole range; their logarithms may fit better");
    }

    /** Names outlying rows, whose targets have had the centre subtracted. */
    void reviewOutliers(Observations outliers) {
        List<String> rows = IntStream.range(0, outliers.size())
                .mapToObj(i -> String.format(
                        Locale.ROOT,
                        "%s %d (target %.4g)",
                        byLine ? "line" : "row",
                        outliers.numbers()[i],
                        outliers.sides().get(i, 0)))
                .toList();
        addAbout(
                rows,
                "is an outlier, far from what the nearest rows predict; it can distort the noise and the lengths, which the family student resists",
                "are outliers, far from what the nearest rows predict; they can distort the noise and the lengths, which the family student resists");
    }

    /** Reviews standardised leave-one-out errors. */
    void reviewCoverage(double[] errors) {
        if (areTooLarge(errors)) {
            add(String.format(
                    Locale.ROOT,
                    "the intervals are too narrow: in cross-validation the 95%% intervals hold only %.0f%% of the rows",
                    100 * coverage(errors)));
        }
    }

    /** Reviews standardised errors under models that were learned without the row. */
    void reviewRefits(double[] errors, int parameters) {
        if (areTooLarge(errors)) {
            add(String.format(
                    Locale.ROOT,
                    "the intervals are overfitted, with %d parameters for %d rows: in cross-validation the 95%% intervals hold only %.0f%% of the rows; use fewer inputs",
                    parameters,
                    scales.rows(),
                    100 * coverage(errors)));
        }
    }

    private static boolean areTooLarge(double[] errors) {
        return coverage(errors) < Math.min(LEAST_COVERAGE, 0.95 - 2.5 * Math.sqrt(0.95 * 0.05 / errors.length));
    }

    private static double coverage(double[] errors) {
        return Arrays.stream(errors)
                .map(z -> Math.abs(z) < 1.96 ? 1 : 0)
                .average()
                .orElse(1);
    }

    private void reviewBounds(Candidate best, InputMap map) {
        Space space = best.space();
        double[] point = best.point();
        Bounds bounds = space.bounds();
        List<Parameter> parameters = best.kernel().parameters();
        int[] lengths = space.lengthIndices();
        double idleFrom = IDLE_LENGTH
                + Math.max(
                        0,
                        Arrays.stream(lengths).mapToDouble(p -> point[p]).min().orElse(0));
        // An input may act through a term in which it has no length, and one term of a sum may ignore an input or fade.
        boolean oneTerm = Rewrites.terms(best.kernel()).size() == 1;
        boolean onlyLengths = Rewrites.terms(best.kernel()).stream()
                .allMatch(term -> Kernels.smoothness(term).isPresent());
        List<String> idle = IntStream.range(0, scales.columns().size())
                .filter(input -> {
                    int[] own = Arrays.stream(lengths)
                            .filter(p -> parameters.get(p).input() == input)
                            .toArray();
                    return own.length > 0 && Arrays.stream(own).allMatch(p -> point[p] > idleFrom);
                })
                .filter(_ -> (oneTerm || onlyLengths)
                        && !map.has(InputMap.Part.METRIC)
                        && parameters.stream().noneMatch(Space::isAngle))
                .mapToObj(this::name)
                .toList();
        for (int p = 0; p < parameters.size(); p++) {
            Parameter parameter = parameters.get(p);
            boolean isLength = parameter.kind() == Parameter.Kind.LENGTH;
            boolean low = point[p] <= bounds.lower(p), high = point[p] >= bounds.upper(p);
            boolean harmless = (isLength && high && (parameter.input() >= 0 || !oneTerm)) || (isDefault && !oneTerm);
            if ((low || high) && !harmless && !space.axis(p).isHeld()) {
                add(String.format(
                        Locale.ROOT,
                        "%s%s stopped at its %s bound, %.3g",
                        parameter.name(),
                        parameter.input() < 0 ? "" : " of " + name(parameter.input()),
                        low ? "lower" : "upper",
                        parameter.value()));
            }
        }
        String effect = trended ? "almost no effect beyond the linear trend" : "almost no effect";
        addAbout(
                idle,
                "has " + effect + " (its length is very long)",
                "have " + effect + " (their lengths are very long)");
        int noise = space.noiseIndex();
        if (!space.axis(noise).isHeld() && point[noise] <= bounds.lower(noise)) {
            add("noise stopped at its lower bound: the data show no noise beyond any that was stated for each row");
        }
    }

    private void addAbout(List<String> inputs, String ofOne, String ofSeveral) {
        if (!inputs.isEmpty()) {
            int shown = Math.min(inputs.size(), MOST_NAMES);
            String more = shown < inputs.size() ? " and " + (inputs.size() - shown) + " more" : "";
            add(String.join(", ", inputs.subList(0, shown)) + more + " " + (inputs.size() == 1 ? ofOne : ofSeveral));
        }
    }

    private String name(int input) {
        return names.isEmpty() ? "input " + (input + 1) : "'" + names.get(input) + "'";
    }
}
