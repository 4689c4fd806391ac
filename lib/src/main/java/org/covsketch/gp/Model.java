package org.covsketch.gp;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Semaphore;
import java.util.function.UnaryOperator;
import org.covsketch.InvalidInputException;
import org.covsketch.Options;
import org.covsketch.execution.Threads;
import org.covsketch.gp.file.ModelFile;
import org.covsketch.gp.internal.ExactPredictor;
import org.covsketch.gp.internal.ModelState;
import org.covsketch.gp.internal.Points;
import org.covsketch.gp.internal.Predictor;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Eigen;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.support.Check;
import org.covsketch.support.Lazy;
import org.covsketch.support.Memory;
import org.covsketch.support.Seeds;
import org.covsketch.support.Workers;

/**
 * A Gaussian process conditioned on data, ready to predict. Everything is in the data's own units.
 *
 * <p>With rank m, a prediction costs O(m²) for the column methods, O(nm) for the projections, O(q²m) more with q
 * neighbours, and O(n²) for {@code EXACT}. It depends on no other point that is asked for with it, but for
 * rounding. Where {@code AUTO} chose {@code EXACT} for over 4096 rows, that may be single precision's, in the standard
 * deviations alone and within 0.1%. Instances are immutable and thread-safe.
 */
public sealed class Model permits GaussianProcess {
    /** The doubles that a block of predictions may work in: 32 MB. */
    private static final int BLOCK_ENTRIES = 1 << 22;

    private final ModelState state;
    private final Workers workers;
    private final Lazy<UnaryOperator<Matrix>> meanFunction;

    Model(ModelState state, Workers workers) {
        this.state = state;
        this.workers = workers;
        meanFunction = new Lazy<>(state.predictor()::meanFunction);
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
        Workers workers = Threads.of(options);
        return new Model(ModelFile.read(file, workers), workers);
    }

    /**
     * Saves what predictions need, and the attributes. The file is replaced at once or not at all.
     *
     * @throws IllegalArgumentException if the kernel holds a class of the caller's, before anything is written
     */
    public final void save(Path file) throws IOException {
        ModelFile.write(state, file, workers);
    }

    /** Writes what {@link #save(Path)} does to a stream, which is flushed and left open. */
    public final void save(OutputStream out) throws IOException {
        ModelFile.write(state, out, workers);
    }

    /** Returns this model with a note of the caller's, such as the names of the inputs, which is saved with it. */
    public final Model withAttribute(String key, String value) {
        Map<String, String> attributes = new HashMap<>(attributes());
        attributes.put(Objects.requireNonNull(key, "key"), Objects.requireNonNull(value, "value"));
        return new Model(new ModelState(kernel(), noise(), mean(), inputs(), state.predictor(), attributes), workers);
    }

    /** Returns the caller's notes, which cannot be changed. */
    public final Map<String, String> attributes() {
        return state.attributes();
    }

    /** Returns the kernel, without any white term: that is part of the {@link #noise}. */
    public final Kernel kernel() {
        return state.kernel();
    }

    /** Returns the variance of the noise. */
    public final double noise() {
        return state.noise();
    }

    /** Returns the prior's constant mean. */
    public final double mean() {
        return state.mean();
    }

    /** Returns how many inputs a point has. */
    public final int inputs() {
        return state.inputs();
    }

    /** Predicts at the points, one to a row. */
    public final Prediction predict(double[][] points) {
        // An exact block holds a column of K for each point.
        int block = state.predictor() instanceof ExactPredictor exact
                ? Math.clamp(BLOCK_ENTRIES / exact.inputs().rows(), 1, Predictor.BLOCK)
                : Predictor.BLOCK;
        Matrix moments = inBlocks(points, block, 2, state.predictor()::predict);
        return Prediction.of(moments.column(0), moments.column(1), noise());
    }

    /**
     * Returns the means of {@link #predict}, to rounding, without the work of the variances. A point costs O(n) for
     * {@code EXACT} and O(m) for the column methods; projections and neighbours cost what they do there.
     */
    public final double[] predictMean(double[][] points) {
        return inBlocks(points, Predictor.BLOCK, 1, meanFunction.get()).column(0);
    }

    /** Returns so many moments of each point, the mean first. The heap limits how many blocks run at once, never their size. */
    private Matrix inBlocks(double[][] points, int block, int moments, UnaryOperator<Matrix> momentsOf) {
        Matrix x = Points.of("points", points, inputs()), all = Matrix.zeros(x.rows(), moments);
        var room = new Semaphore(Math.clamp((long) (Memory.budget() / (2 * BLOCK_ENTRIES)), 1, workers.threads()));
        workers.during("predicting").forRanges(x.rows(), block, (first, count) -> {
            room.acquireUninterruptibly();
            try {
                all.rowRange(first, count).assign(momentsOf.apply(x.rowRange(first, count)));
            } finally {
                room.release();
            }
            for (int i = first; i < first + count; i++) {
                all.add(i, 0, mean());
                if (!Double.isFinite(all.get(i, 0)) || !Double.isFinite(all.get(i, moments - 1))) {
                    throw new InvalidInputException("the kernel is not finite at points[" + i + "]");
                }
            }
        });
        return all;
    }

    /** Returns the joint covariance of the function at t points, without noise. It takes 8t² bytes. */
    public final Matrix covariance(double[][] points) {
        Memory.require(
                3.0 * points.length * points.length,
                "the joint covariance of " + points.length + " points",
                "ask for fewer at once");
        return state.predictor().covariance(Points.of("points", points, inputs()), workers);
    }

    /** Returns joint draws of the function at t points from the posterior, one draw to a row, in O(t³). */
    public final double[][] draw(double[][] points, int count, long seed) {
        return draw(predict(points).mean(), covariance(points), count, seed);
    }

    /** Returns joint draws of the function at t points from the prior, one draw to a row, in O(t³). */
    public final double[][] drawPrior(double[][] points, int count, long seed) {
        Memory.require(
                3.0 * points.length * points.length,
                "a joint draw at " + points.length + " points",
                "ask for fewer at once");
        Matrix x = Points.of("points", points, inputs());
        double[] means = new double[x.rows()];
        Arrays.fill(means, mean());
        return draw(means, Predictor.cross(kernel(), x, x), count, seed);
    }

    /** The symmetric square root serves singular covariances too, with no jitter. */
    private double[][] draw(double[] means, Matrix covariance, int count, long seed) {
        Eigen eigen = Eigen.of(covariance);
        double[] roots = Arrays.stream(eigen.values().column(0))
                .map(value -> Math.sqrt(Math.max(0, value)))
                .toArray();
        Matrix normals = Dense.gaussian(means.length, Check.atLeast("count", count, 0), Seeds.stream(seed, "draws"));
        Matrix scaled = Dense.scaleRows(roots, Gemm.product(Form.TN, eigen.vectors(), normals, workers));
        Matrix draws = Gemm.product(Form.NN, eigen.vectors(), scaled, workers);
        for (int j = 0; j < count; j++) {
            Dense.add(1, Matrix.wrap(means), draws.columnRange(j, 1));
        }
        return draws.transpose().toRows();
    }
}
