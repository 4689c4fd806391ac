package org.covsketch.gp;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.internal.Globe;
import org.covsketch.support.Check;
import org.covsketch.support.Pick;
import org.jspecify.annotations.Nullable;

/**
 * What is known of the model y = mean + f(x) + noise before it is fitted, in the data's own units.
 *
 * <p>Unless the prior is {@link #fixed}, a fit learns the kernel's free parameters, an overall variance, the noise and
 * the mean by marginal likelihood. It tries the values given here as well as starts derived from the data. Each term of
 * a sum that has no coefficient gets a variance of its own. With few rows for each input, a weak prior favours long
 * lengths and some noise. If rows that share their inputs always share their target too, they are copies, and count once
 * in learning.
 *
 * <p>With no kernel, a fit learns a Matérn kernel with a length for each input, and chooses ν among 1/2, 3/2, 5/2 and ∞.
 * It then tries a rotation of two inputs, {@link Seasons}, an offset for each label of a category, a second Matérn term and a linear term,
 * and keeps those that raise the likelihood by more than their parameters cost. It also learns a {@link Metric}, a {@link Warp} and a
 * {@link NoiseModel}, and keeps each if it predicts rows that did not train it. The result does not depend on the units
 * or offsets of the inputs and the target, except for the lengths of a rotated term.
 *
 * <p>Priors are immutable and safe to share between threads.
 */
public final class Prior {
    private final Settings settings;

    private Prior(Settings settings) {
        this.settings = settings;
    }

    /** Returns the prior that leaves everything to be learned. */
    public static Prior defaults() {
        return new Prior(new Settings());
    }

    /**
     * Returns this prior with a kernel. A single length stays shared by the inputs. White terms join the noise; if they
     * are held, so is the noise. If the kernel holds a variance, no overall variance is learned on top of it.
     */
    public Prior withKernel(Kernel kernel) {
        return with(next -> next.kernel = Objects.requireNonNull(kernel, "kernel"));
    }

    /** Returns this prior with the variance of the noise on each observation, which must not be negative. */
    public Prior withNoise(double variance) {
        return with(next -> next.noise = OptionalDouble.of(Check.nonNegative("noise", variance)));
    }

    /** Returns this prior with a constant mean. Learning finds the best mean in closed form, whatever the start; EigenGP holds it. */
    public Prior withMean(double mean) {
        return with(next -> next.mean = OptionalDouble.of(Check.finite("mean", mean)));
    }

    /**
     * Returns this prior with a mean that is linear in the inputs: universal kriging. The intercept and the slopes are
     * estimated even if the prior is fixed, in place of a constant mean, and predictions include their uncertainty.
     */
    public Prior withLinearTrend() {
        return with(next -> next.linearTrend = true);
    }

    /**
     * Returns this prior as one for the logarithms of the targets, which must be positive. Kernel, noise, mean and trend
     * are then those of the logarithms, while predictions, draws and the likelihood are in the data's own units.
     */
    public Prior withLogTransform() {
        return with(next -> next.logTransform = true);
    }

    /** Returns this prior with a known variance for each training row, which is added to the noise. */
    public Prior withRowNoise(double[] variances) {
        double[] copy = variances.clone();
        for (int i = 0; i < copy.length; i++) {
            if (!(copy[i] >= 0 && Double.isFinite(copy[i]))) {
                Check.nonNegative("rowNoise[" + i + "]", copy[i]);
            }
        }
        return with(next -> next.rowNoise = copy);
    }

    /** Returns this prior with a name for each input, by which warnings refer to it. */
    public Prior withInputNames(List<String> names) {
        return with(next -> next.inputNames = List.copyOf(names));
    }

    /**
     * Returns this prior with the inputs, counted from 0, whose numbers are only labels. The default kernel gives each
     * one length. A kernel given here must say so itself, by {@link Kernel#categorical}.
     */
    public Prior withCategories(int... inputs) {
        int[] sorted = Arrays.stream(inputs).distinct().sorted().toArray();
        Check.that(sorted.length == 0 || sorted[0] >= 0, "categories must not be negative");
        return with(next -> next.categories = sorted);
    }

    /**
     * Returns this prior with two inputs, counted from 0, taken for degrees on the Earth, as by {@link Kernel#spherical}.
     * That holds for the default kernel and for a given one, which may also list two equal lengths for the pair.
     */
    public Prior withSphere(int longitude, int latitude) {
        var globe = new Globe(longitude, latitude);
        return with(next -> next.sphere = new int[] {globe.longitude(), globe.latitude()});
    }

    /** Returns this prior with other seasons than {@link Seasons#auto}. */
    public Prior withSeasons(Seasons seasons) {
        return with(next -> next.seasons = Objects.requireNonNull(seasons, "seasons"));
    }

    /** Returns this prior with each training row's line in its file, by which warnings refer to it. */
    public Prior withLineNumbers(long[] lines) {
        long[] copy = lines.clone();
        return with(next -> next.lineNumbers = copy);
    }

    /** Returns this prior with the likelihood that learning maximises. */
    public Prior withLikelihood(Likelihood likelihood) {
        return with(next -> next.likelihood = Objects.requireNonNull(likelihood, "likelihood"));
    }

    /** Returns this prior with a choice of how distances between points are learned. */
    public Prior withMetric(Metric metric) {
        return with(next -> next.metric = Objects.requireNonNull(metric, "metric"));
    }

    /** Returns this prior with a choice of whether each input may be warped. */
    public Prior withWarp(Warp warp) {
        return with(next -> next.warp = Objects.requireNonNull(warp, "warp"));
    }

    /** Returns this prior with a choice of whether the noise and the size of the signal depend on the inputs. */
    public Prior withNoiseModel(NoiseModel model) {
        return with(next -> next.noiseModel = Objects.requireNonNull(model, "model"));
    }

    /**
     * Returns this prior with learning turned off: kernel, noise and mean (by default 0) are used as given. A fit then
     * needs a kernel, and noise from {@link #withNoise}, {@link #withRowNoise} or a white term.
     */
    public Prior fixed() {
        return with(next -> next.fixed = true);
    }

    /** Returns the kernel, if one was given. */
    public Optional<Kernel> kernel() {
        return Optional.ofNullable(settings.kernel);
    }

    /** Returns the variance of the noise, if it was given. */
    public OptionalDouble noise() {
        return settings.noise;
    }

    /** Returns the mean, if it was given. */
    public OptionalDouble mean() {
        return settings.mean;
    }

    /** Returns a copy of the known variance of each row, if they were given. */
    public Optional<double[]> rowNoise() {
        return Optional.ofNullable(settings.rowNoise).map(double[]::clone);
    }

    /** Returns the names of the inputs, or an empty list. */
    public List<String> inputNames() {
        return settings.inputNames;
    }

    /** Returns the inputs that hold labels, in order. */
    public int[] categories() {
        return settings.categories.clone();
    }

    /** Returns the longitude and the latitude of {@link #withSphere}, or no inputs. */
    public int[] sphere() {
        return settings.sphere.clone();
    }

    /** Returns the seasons, by default {@link Seasons#auto}. */
    public Seasons seasons() {
        return settings.seasons;
    }

    /** Returns a copy of each training row's line number, if they were given. */
    public Optional<long[]> lineNumbers() {
        return Optional.ofNullable(settings.lineNumbers).map(long[]::clone);
    }

    /** Returns the likelihood that learning maximises, by default {@link Likelihood#AUTO}. */
    public Likelihood likelihood() {
        return settings.likelihood;
    }

    /** Returns how distances are learned, by default {@link Metric#AUTO}. */
    public Metric metric() {
        return settings.metric;
    }

    /** Returns whether inputs may be warped, by default {@link Warp#AUTO}. */
    public Warp warp() {
        return settings.warp;
    }

    /** Returns whether the noise depends on the inputs, by default {@link NoiseModel#AUTO}. */
    public NoiseModel noiseModel() {
        return settings.noiseModel;
    }

    /** Returns whether the mean is linear in the inputs. */
    public boolean hasLinearTrend() {
        return settings.linearTrend;
    }

    /** Returns whether the logarithms of the targets are fitted. */
    public boolean hasLogTransform() {
        return settings.logTransform;
    }

    /** Returns whether learning is turned off. */
    public boolean isFixed() {
        return settings.fixed;
    }

    private Prior with(Consumer<Settings> change) {
        var next = new Settings();
        next.kernel = settings.kernel;
        next.noise = settings.noise;
        next.mean = settings.mean;
        next.rowNoise = settings.rowNoise;
        next.inputNames = settings.inputNames;
        next.categories = settings.categories;
        next.sphere = settings.sphere;
        next.seasons = settings.seasons;
        next.lineNumbers = settings.lineNumbers;
        next.likelihood = settings.likelihood;
        next.metric = settings.metric;
        next.warp = settings.warp;
        next.noiseModel = settings.noiseModel;
        next.linearTrend = settings.linearTrend;
        next.logTransform = settings.logTransform;
        next.fixed = settings.fixed;
        change.accept(next);
        return new Prior(next);
    }

    /** Returns the prior of some of n rows. */
    Prior forRows(int[] rows, int n) {
        long[] lines =
                lineNumbers().orElseGet(() -> LongStream.rangeClosed(1, n).toArray());
        Check.that(lines.length == n, "lineNumbers has %s entries for %s rows", lines.length, n);
        return rowNoise()
                .map(noise -> withRowNoise(Pick.at(Check.onePerRow("rowNoise", noise, n), rows)))
                .orElse(this)
                .withLineNumbers(Pick.at(lines, rows));
    }

    /** The marginal likelihood that learning ends on. Beyond 400 rows, a cheap form of {@link #NEIGHBORS} chooses among kernels. */
    public enum Likelihood {
        /**
         * {@link #EXACT} up to 1000 rows, or up to 2500 for a given kernel other than one Matérn or squared exponential;
         * {@link #NEIGHBORS} beyond.
         */
        AUTO,

        /** The true likelihood, at n³ flops and 2n² numbers for each evaluation. */
        EXACT,

        /**
         * The summed exact likelihoods of blocks of near rows, from sparse blocks that show the long range to dense ones
         * that show the noise. An evaluation costs the same at any n. It takes the blocks for independent.
         */
        BLOCKS,

        /**
         * The variational lower bound of Titsias (2009) on up to 384 fixed knots, at O(n·knots²) for each evaluation.
         * It reads every row, and counts as noise whatever the knots are too few to show.
         */
        LOW_RANK,

        /**
         * Vecchia's likelihood: groups of near rows, each conditioned on its nearest earlier rows. Beyond a few thousand
         * rows it sums over a weighted sample of the groups, so an evaluation costs about the same at any n.
         */
        NEIGHBORS
    }

    /** How the distance between two points is learned. */
    public enum Metric {
        /** {@link #FULL} for the default kernel if that predicts better, and otherwise {@link #LENGTHS}. */
        AUTO,

        /** A length for each input: automatic relevance determination. */
        LENGTHS,

        /** A matrix, so that the function may change along any directions: a Mahalanobis distance. */
        FULL
    }

    /** Whether each numeric input passes through a learned monotone function before the kernel sees it. */
    public enum Warp {
        /** For the default kernel, if that predicts better. */
        AUTO,

        /** Never. */
        OFF
    }

    /** Whether the noise, and the size of the signal, depend on the numeric inputs: heteroscedastic regression. */
    public enum NoiseModel {
        /** {@link #VARYING} for the default kernel if that predicts better, and otherwise {@link #CONSTANT}. */
        AUTO,

        /** The same everywhere. */
        CONSTANT,

        /** Both are learned functions of the inputs. Only a regression can have this. */
        VARYING
    }

    /** Changed only before it is handed to a prior, whose final field then publishes it safely. */
    private static final class Settings {
        @Nullable
        Kernel kernel;

        OptionalDouble noise = OptionalDouble.empty();
        OptionalDouble mean = OptionalDouble.empty();
        double @Nullable [] rowNoise;
        List<String> inputNames = List.of();
        int[] categories = {};
        int[] sphere = {};
        Seasons seasons = Seasons.auto();
        long @Nullable [] lineNumbers;
        Likelihood likelihood = Likelihood.AUTO;
        Metric metric = Metric.AUTO;
        Warp warp = Warp.AUTO;
        NoiseModel noiseModel = NoiseModel.AUTO;
        boolean linearTrend;
        boolean logTransform;
        boolean fixed;
    }
}
