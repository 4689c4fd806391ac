package org.covsketch.gp;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.covsketch.AccuracyException;
import org.covsketch.InvalidInputException;
import org.covsketch.Options;
import org.covsketch.gp.file.ModelFile;
import org.covsketch.gp.file.Saved;
import org.covsketch.gp.internal.BlockRunner;
import org.covsketch.gp.internal.JointDraws;
import org.covsketch.gp.internal.ModelState;
import org.covsketch.gp.internal.Parts;
import org.covsketch.gp.internal.Points;
import org.covsketch.gp.internal.Refitting;
import org.covsketch.gp.internal.TargetMoments;
import org.covsketch.gp.internal.Trend;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.support.Check;
import org.covsketch.support.Memory;
import org.covsketch.support.Workers;

/**
 * A Gaussian process conditioned on data, ready to predict. Everything is in the data's own units.
 *
 * <p>With rank m, a prediction costs O(m²) for the column methods, O(nm) for the projections, O(q²m) more with q
 * neighbours, and O(n²) for {@code EXACT}. It depends on no other point that is asked for with it, but for
 * rounding. Where {@code AUTO} chose {@code EXACT} for over 4096 rows, that may be single precision's, in the standard
 * deviations alone and within 0.1%.
 *
 * <p>A model of {@link GaussianProcess#fitSeveral several targets} answers for the first, except in the methods that say
 * otherwise. Instances are immutable and thread-safe.
 */
public sealed class Model implements FittedModel permits GaussianProcess {
    private final Parts parts;
    private final Workers workers;

    /** Those of the first part, which has the first target. */
    private final ModelState state;

    private final TargetMoments moments;
    private final List<Model> later;

    Model(List<ModelState> parts, Workers workers) {
        this.parts = new Parts(parts);
        this.workers = workers;
        state = parts.getFirst();
        moments = new TargetMoments(state);
        later = parts.stream()
                .skip(1)
                .map(part -> new Model(List.of(part), workers))
                .toList();
    }

    /** Loads a model that predicts on every processor. See {@link #load(Path, Options)}. */
    public static Model load(Path file) throws IOException {
        return load(file, Options.defaults());
    }

    /**
     * Loads a saved model, after reading the whole file once for its checksum. Its large arrays are mapped and take no
     * heap, so the file must not be rewritten in place while the model is in use; {@link #save(Path)} never does that.
     *
     * @param options gives the pool and the progress listener; its other choices have no effect
     * @throws IllegalArgumentException if the file is no model, is truncated, altered or of a newer format, or needs
     *     more heap than there is
     */
    public static Model load(Path file, Options options) throws IOException {
        return switch (FittedModel.load(file, options)) {
            case Model model -> model;
            case FamilyModel other ->
                throw new InvalidInputException(
                        "%s: this model (family %s) works with FittedModel.load, `covsketch predict` and `draw`; Model.load and updates need a Gaussian model"
                                .formatted(file, other.family()));
        };
    }

    @Override
    public final void save(Path file) throws IOException {
        ModelFile.write(new Saved(parts.states(), null), file, workers);
    }

    @Override
    public final void save(OutputStream out) throws IOException {
        ModelFile.write(new Saved(parts.states(), null), out, workers);
    }

    @Override
    public final Model withAttribute(String key, String value) {
        Map<String, String> attributes = new HashMap<>(attributes());
        attributes.put(Objects.requireNonNull(key, "key"), Objects.requireNonNull(value, "value"));
        return new Model(parts.withAttributes(attributes), workers);
    }

    @Override
    public final Map<String, String> attributes() {
        return state.attributes();
    }

    /** Returns the kernel, without any white term: that is part of the {@link #noise}. */
    @Override
    public final Kernel kernel() {
        return scale() == 1 ? state.kernel() : state.kernel().times(scale());
    }

    /** Returns the variance of the noise: its typical value, if the {@link #noiseModel} is {@code VARYING}. */
    @Override
    public final double noise() {
        return scale() * state.noise();
    }

    /** Returns the variance of the noise at each of the points. */
    public final double[] noiseAt(double[][] points) {
        return Dense.scale(scale(), Matrix.wrap(state.noise(checked(points)))).data();
    }

    /** Returns {@code VARYING} if the kernel makes the noise or the size of the signal depend on the inputs, and otherwise {@code CONSTANT}. */
    public final Prior.NoiseModel noiseModel() {
        return Kernels.map(state.kernel()).varies() ? Prior.NoiseModel.VARYING : Prior.NoiseModel.CONSTANT;
    }

    /** Returns {@code FULL} if the kernel measures distances along other directions than the inputs, and otherwise {@code LENGTHS}. */
    public final Prior.Metric metric() {
        return Kernels.hasFullMetric(state.kernel(), inputs()) ? Prior.Metric.FULL : Prior.Metric.LENGTHS;
    }

    /** Returns the prior's constant mean, or the intercept of its trend. */
    @Override
    public final double mean() {
        return state.mean();
    }

    /** Returns whether the model is of the target's logarithm, as its kernel, noise and mean then are. */
    public final boolean hasLogTransform() {
        return state.response().logarithmic();
    }

    @Override
    public final int inputs() {
        return state.inputs();
    }

    /** Returns the slopes of a linear trend in the order of their inputs, and then its intercept; or nothing, without one. */
    public final List<Coefficient> trend() {
        Trend trend = state.trend();
        if (trend == null) {
            return List.of();
        }
        Matrix estimates = trend.coefficients(0);
        int[] inputs = trend.regressors().inputs();
        double unit = Math.sqrt(scale());
        return Stream.concat(
                        IntStream.range(0, inputs.length)
                                .mapToObj(k -> new Coefficient(
                                        inputs[k], estimates.get(1 + k, 0), unit * estimates.get(1 + k, 1))),
                        Stream.of(new Coefficient(-1, mean(), unit * estimates.get(0, 1))))
                .toList();
    }

    /** Returns how many targets the model predicts. */
    public final int targets() {
        return parts.targets();
    }

    /** Returns the model of one target, counted from 0. It shares this one's memory. */
    public final Model target(int target) {
        Check.that(
                target >= 0 && target < targets(), "there is no target %s among %s, counted from 0", target, targets());
        return targets() == 1 ? this : new Model(List.of(parts.target(target)), workers);
    }

    /** Returns the factor by which this target's kernel and noise exceed those of the first that was fitted with it. */
    public final double scale() {
        return state.scale();
    }

    /** Returns how many rows the model is conditioned on, unless its file does not say. */
    public final OptionalLong rows() {
        return state.rows();
    }

    /** Returns whether the means are the exact process's, by the method {@code EXACT} or by refinement, and not the approximation's. */
    public final boolean hasExactMeans() {
        return parts.states().stream().allMatch(part -> part.predictor().hasExactMeans());
    }

    /** Predicts at the points, one to a row. */
    public final Prediction predict(double[][] points) {
        return predictFirstPart(points).getFirst();
    }

    /** Predicts every target, in about the time of one if they were fitted to the same rows. */
    public final List<Prediction> predictSeveral(double[][] points) {
        return Stream.concat(Stream.of(this), later.stream())
                .flatMap(part -> part.predictFirstPart(points).stream())
                .toList();
    }

    /**
     * Returns the means of {@link #predict}, to rounding, without the work of the variances. A point costs O(n) for
     * {@code EXACT} and O(m) for the column methods; projections, neighbours and a log transform cost what they do there.
     */
    public final double[] predictMean(double[][] points) {
        return state.response().logarithmic()
                ? predict(points).mean()
                : runner().light(checked(points), state.response().targets(), moments::means)
                        .column(0);
    }

    /**
     * Returns a prediction with its derivatives by the inputs. A refined model takes O(n) for each point and
     * input. At a training point, a Matérn kernel with ν ≤ 1 has a corner, and the result is the average of the slopes on its two sides.
     */
    public final Gradients gradients(double[][] points) {
        Matrix x = checked(points);
        return new Gradients(
                predict(points), runner().heavy(x, 2 * inputs(), moments::slopes), moments.noiseSlopes(x), scale());
    }

    @Override
    public final double[][] meanGradients(double[][] points) {
        return gradients(points).mean();
    }

    /** Returns the joint covariance of the function at t points, without noise. It takes 8t² bytes. */
    public final Matrix covariance(double[][] points) {
        Memory.require(
                3.0 * points.length * points.length,
                "the joint covariance of " + points.length + " points",
                "ask for fewer at once");
        Matrix covariance = Dense.scale(scale(), moments.covariance(checked(points), workers));
        if (state.response().logarithmic()) {
            double[] means = predictMean(points);
            Arrays.setAll(
                    covariance.data(),
                    at -> means[at % means.length]
                            * means[at / means.length]
                            * Math.expm1(covariance.data()[at]));
        }
        return covariance;
    }

    /**
     * Returns joint draws of the function from the posterior, one draw to a row: conditional simulation. Up to 2048 points
     * they have the {@link #covariance} exactly. Beyond, each point is drawn given its 30 nearest, in two or three times the time of a prediction.
     */
    @Override
    public final double[][] draw(double[][] points, int count, long seed) {
        return new JointDraws(state, moments, count, seed, workers)
                .ofPosterior(checked(points))
                .transpose()
                .toRows();
    }

    /** Returns joint draws of the function from the prior, as {@link #draw} does from the posterior. */
    public final double[][] drawPrior(double[][] points, int count, long seed) {
        return new JointDraws(state, moments, count, seed, workers)
                .ofPrior(checked(points))
                .transpose()
                .toRows();
    }

    /**
     * Returns a model that is conditioned on these rows as well, with the same kernel, noise and mean. This one stays as it is.
     * A row costs O(n²) for {@code EXACT}, which stays exact, O(m²) with rank m, and O(n + q²m) more with q neighbours. Refined means are
     * corrected by the approximation, so they stay close but are no longer exact; {@link #refine} makes them so.
     *
     * @throws IllegalArgumentException if an argument is not valid, or the model's file lacks what this needs
     */
    public final Model update(double[][] inputs, double[] targets) {
        return update(inputs, targets, new double[inputs.length]);
    }

    /** Adds rows, like {@link #update(double[][], double[])}, that each have a known variance on top of the noise. */
    public final Model update(double[][] inputs, double[] targets, double[] rowNoise) {
        return updated(
                checked("inputs", inputs), Matrix.wrap(Check.onePerRow("targets", targets, inputs.length)), rowNoise);
    }

    /** Adds rows that each have an entry for every target, which is NaN where they lack it, and a known variance, which may be 0. */
    public final Model updateSeveral(double[][] inputs, double[][] targets, double[] rowNoise) {
        return updated(checked("inputs", inputs), Points.ofTargets(targets, inputs.length, targets()), rowNoise);
    }

    /**
     * Returns the model that a fit with this kernel, noise and mean would make of all its rows, with its means refined to the
     * exact process's: to the options' relative residual, or else to 10⁻⁶. An exact model is returned as it is.
     *
     * @throws IllegalArgumentException if the model does not hold its rows, as only those with neighbours or refinement do
     * @throws AccuracyException if refinement falls short; it carries the best {@code Model}
     */
    public final Model refine(Options options) {
        List<Refitting> refits =
                parts.states().stream().map(part -> Refitting.of(part, options)).toList();
        var refined = new Model(refits.stream().map(Refitting::state).toList(), workers);
        Optional<String> shortfall =
                refits.stream().flatMap(refit -> refit.shortfall().stream()).findFirst();
        if (shortfall.isPresent()) {
            throw new AccuracyException(shortfall.get(), refined);
        }
        return refined;
    }

    private Model updated(Matrix inputs, Matrix targets, double[] rowNoise) {
        return new Model(parts.updated(inputs, targets, rowNoise, workers), workers);
    }

    private List<Prediction> predictFirstPart(double[][] points) {
        Matrix x = checked(points);
        return Prediction.ofTargets(
                state.response(), runner().heavy(x, state.response().targets() + 1, moments::moments), state.noise(x));
    }

    private Matrix checked(double[][] points) {
        return checked("points", points);
    }

    private Matrix checked(String name, double[][] points) {
        return Points.of(name, points, inputs());
    }

    private BlockRunner runner() {
        return new BlockRunner(state.predictor(), workers);
    }
}
