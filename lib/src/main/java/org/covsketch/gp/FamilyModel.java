package org.covsketch.gp;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.covsketch.InvalidInputException;
import org.covsketch.Options;
import org.covsketch.gp.family.FamilyState;
import org.covsketch.gp.family.NumericLaw;
import org.covsketch.gp.family.ObservationLaw;
import org.covsketch.gp.file.ModelFile;
import org.covsketch.gp.file.Saved;
import org.covsketch.gp.internal.ModelState;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Check;
import org.covsketch.support.Workers;

/**
 * A latent Gaussian process and a {@link Family}, conditioned on data and ready to predict. A prediction costs what a
 * {@link Model}'s does, and averages over what is unknown of the latent function. Instances are immutable and thread-safe.
 */
public sealed class FamilyModel implements FittedModel permits FamilyProcess {
    private static final int ROWS_A_TASK = 256;

    private final FamilyState state;
    private final Model latent;
    private final Workers workers;

    FamilyModel(FamilyState state, Workers workers) {
        this.state = state;
        this.workers = workers;
        latent = new Model(List.of(state.latent()), workers);
    }

    /** Returns whether a file holds a model for {@link #load}, and not for {@link Model#load}. It reads only the start. */
    public static boolean isSavedIn(Path file) throws IOException {
        return ModelFile.holdsFamily(file);
    }

    /** Loads a saved model that uses every processor. */
    public static FamilyModel load(Path file) throws IOException {
        return load(file, Options.defaults());
    }

    /** Loads a saved model, as {@link Model#load(Path, Options)} does. */
    public static FamilyModel load(Path file, Options options) throws IOException {
        if (FittedModel.load(file, options) instanceof FamilyModel model) {
            return model;
        }
        throw new InvalidInputException(file + ": this is a Gaussian model, which Model.load reads");
    }

    @Override
    public final void save(Path file) throws IOException {
        ModelFile.write(new Saved(List.of(state.latent()), state.tag()), file, workers);
    }

    @Override
    public final void save(OutputStream out) throws IOException {
        ModelFile.write(new Saved(List.of(state.latent()), state.tag()), out, workers);
    }

    @Override
    public final FamilyModel withAttribute(String key, String value) {
        ModelState noted =
                state.latent().withAttributes(latent.withAttribute(key, value).attributes());
        return new FamilyModel(new FamilyState(state.tag(), noted), workers);
    }

    @Override
    public final Map<String, String> attributes() {
        return latent.attributes();
    }

    /** Returns the law of an observation. */
    public final Family.Kind family() {
        return state.tag().kind();
    }

    /** Returns the latent function's kernel. For many classes, it is in units of each indicator's variance. */
    @Override
    public final Kernel kernel() {
        return state.latent().kernel();
    }

    /** Returns the noise as the {@link Family.Kind} defines it. It is 0 for two classes and for Poisson counts. */
    @Override
    public final double noise() {
        return state.latent().noise();
    }

    /** Returns the latent function's prior mean. It is 0 for many classes, whose indicators are centred on their shares. */
    @Override
    public final double mean() {
        return classes() > 2 ? 0 : latent.mean();
    }

    /** Returns the degrees of freedom of Student's family. */
    public final OptionalDouble degreesOfFreedom() {
        return family() == Family.Kind.STUDENT
                ? OptionalDouble.of(state.tag().shape().getFirst())
                : OptionalDouble.empty();
    }

    /**
     * Returns the Gaussian approximation of the latent function's posterior, for its draws and slopes. It has a target for
     * each of many classes. Its predictions are on the latent scale, so it should be neither saved nor updated.
     */
    public final Model latent() {
        return latent;
    }

    @Override
    public final int inputs() {
        return latent.inputs();
    }

    /** Returns the number of classes, or 0 for another family. */
    public final int classes() {
        return state.classes();
    }

    /** Returns for each point, one to a row, the probability of each class. The family must be of classes. */
    public final double[][] probabilities(double[][] points) {
        Check.that(classes() > 0, "the family %s has no classes; use predict", family());
        List<Prediction> functions = latent.predictSeveral(points);
        Matrix means = Matrix.ofRows(functions.stream().map(Prediction::mean).toArray(double[][]::new));
        Matrix sds = Matrix.ofRows(functions.stream().map(Prediction::latentSd).toArray(double[][]::new));
        double[][] probabilities = new double[points.length][];
        workers.forRanges(points.length, ROWS_A_TASK, (first, count) -> {
            for (int i = first; i < first + count; i++) {
                probabilities[i] = state.probabilities(means.column(i), sds.column(i));
            }
        });
        return probabilities;
    }

    /** Predicts at the points, one to a row, for any family but classes. Counts are for an exposure of 1. */
    public final FamilyPrediction predict(double[][] points) {
        NumericLaw law = state.numericLaw();
        Prediction function = latent.predict(points);
        return new FamilyPrediction(law, family(), function.mean(), function.latentSd(), workers);
    }

    /** The mean is that of a count for an exposure of 1, or of two classes the probability of class 1. More classes are refused. */
    @Override
    public final double[][] draw(double[][] points, int count, long seed) {
        ObservationLaw law = state.law();
        double[][] draws = latent.draw(points, count, seed);
        for (double[] draw : draws) {
            Arrays.setAll(draw, i -> law.expected(draw[i]));
            Check.numerically(
                    Arrays.stream(draw).allMatch(Double::isFinite),
                    "a draw is beyond double precision, since its logarithm is too large");
        }
        return draws;
    }

    /** The mean is that of {@link #draw}. */
    @Override
    public final double[][] meanGradients(double[][] points) {
        ObservationLaw law = state.law();
        Gradients gradients = latent.gradients(points);
        double[] means = gradients.prediction().mean(),
                sds = gradients.prediction().latentSd();
        double[][] slopes = gradients.mean(), ofSds = gradients.latentSd();
        for (int i = 0; i < slopes.length; i++) {
            for (int input = 0; input < inputs(); input++) {
                slopes[i][input] = law.meanSlope(means[i], sds[i], slopes[i][input], ofSds[i][input]);
            }
        }
        return slopes;
    }
}
