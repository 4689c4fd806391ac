package org.covsketch.spark;

import java.util.List;
import java.util.Locale;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.StructType;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.Residual;
import org.covsketch.Sketch;
import org.covsketch.gp.Prior;
import org.covsketch.kernel.Kernel;

/**
 * Gaussian-process regression on a cluster, with K + noise·I ≈ UUᵀ + R, where R is diagonal or comes from each row's neighbours.
 *
 * <p>The driver learns the hyperparameters and chooses m knots on a bounded sample. With neighbours or weights, learning goes on over all the rows. Tasks then fold all n rows into
 * triangles, in 3nm² flops, and a tree merges those, so that only one m × m triangle returns. The model depends on the
 * rows and the params, and not on partitions, order or retries. Like any estimator, it must not be changed while in use.
 */
public final class GaussianProcessRegressor extends Estimator<GaussianProcessModel>
        implements GaussianProcessParams, DefaultParamsWritable {
    private static final long serialVersionUID = 1;

    private final String uid;

    /** Makes an estimator with the default params. */
    public GaussianProcessRegressor() {
        this(Identifiable.randomUID("gp"));
    }

    /** Makes an estimator with the default params and a given identifier. */
    public GaussianProcessRegressor(String uid) {
        this.uid = uid;
        setDefault(featuresCol(), "features");
        setDefault(labelCol(), "label");
        setDefault(predictionCol(), "prediction");
        setDefault(sdCol(), "sd");
        setDefault(fixed(), false);
        setDefault(method(), "rpcholesky");
        setDefault(residual(), "diagonal");
        setDefault(neighbors(), Options.defaults().neighbors());
        setDefault(maxIter(), 20);
        setDefault(sketch(), "hadamard");
        setDefault(rank(), 512);
        setDefault(sampleSize(), 20_000);
        setDefault(seed(), Options.defaults().seed());
    }

    /** Returns the reader that pipelines load this stage with. */
    public static MLReader<GaussianProcessRegressor> read() {
        return new DefaultParamsReader<>();
    }

    /** Loads an estimator that was saved. */
    public static GaussianProcessRegressor load(String path) {
        return read().load(path);
    }

    /**
     * Fits a model. The dataset is counted and then read once, so cache one that is dear to compute.
     *
     * @throws IllegalArgumentException if the params disagree, or a feature, label or weight is null or not finite, or a weight is negative, or the rows
     *     differ in length
     */
    @Override
    public GaussianProcessModel fit(Dataset<?> data) {
        transformSchema(data.schema());
        Options options = options();
        Prior prior = prior(FrameColumns.inputNames(data.schema(), getFeaturesCol()));
        ClusterFit fit = Jobs.run(() -> new ClusterFit(data, this, prior, options));
        fit.learned().warnings().forEach(log()::warn);
        GaussianProcessModel model =
                copyValues(new GaussianProcessModel(uid, Jobs.run(fit::condition)), ParamMap.empty());
        return model.trainedOn(data, fit.learned()).setParent(this);
    }

    @Override
    public StructType transformSchema(StructType schema) {
        FrameColumns.requireFeatures(schema, getFeaturesCol());
        FrameColumns.requireLabels(schema, this);
        return FrameColumns.append(schema, getPredictionCol(), getSdCol());
    }

    @Override
    public GaussianProcessRegressor copy(ParamMap extra) {
        return defaultCopy(extra);
    }

    @Override
    public String uid() {
        return uid;
    }

    /** Sets {@link #featuresCol}. */
    public GaussianProcessRegressor setFeaturesCol(String value) {
        set(featuresCol(), value);
        return this;
    }

    /** Sets {@link #labelCol}. */
    public GaussianProcessRegressor setLabelCol(String value) {
        set(labelCol(), value);
        return this;
    }

    /** Sets {@link #weightCol}. */
    public GaussianProcessRegressor setWeightCol(String value) {
        set(weightCol(), value);
        return this;
    }

    /** Sets {@link #predictionCol}. */
    public GaussianProcessRegressor setPredictionCol(String value) {
        set(predictionCol(), value);
        return this;
    }

    /** Sets {@link #sdCol}. */
    public GaussianProcessRegressor setSdCol(String value) {
        set(sdCol(), value);
        return this;
    }

    /** Sets {@link #kernel}. */
    public GaussianProcessRegressor setKernel(String value) {
        set(kernel(), value);
        return this;
    }

    /** Sets {@link #noise}. */
    public GaussianProcessRegressor setNoise(double value) {
        set(noise(), value);
        return this;
    }

    /** Sets {@link #mean}. */
    public GaussianProcessRegressor setMean(double value) {
        set(mean(), value);
        return this;
    }

    /** Sets {@link #fixed}. */
    public GaussianProcessRegressor setFixed(boolean value) {
        set(fixed(), value);
        return this;
    }

    /** Sets {@link #method}. */
    public GaussianProcessRegressor setMethod(String value) {
        set(method(), value);
        return this;
    }

    /** Sets {@link #residual}. */
    public GaussianProcessRegressor setResidual(String value) {
        set(residual(), value);
        return this;
    }

    /** Sets {@link #neighbors}. */
    public GaussianProcessRegressor setNeighbors(int value) {
        set(neighbors(), value);
        return this;
    }

    /** Sets {@link #maxIter}. */
    public GaussianProcessRegressor setMaxIter(int value) {
        set(maxIter(), value);
        return this;
    }

    /** Sets {@link #sketch}. */
    public GaussianProcessRegressor setSketch(String value) {
        set(sketch(), value);
        return this;
    }

    /** Sets {@link #rank}. */
    public GaussianProcessRegressor setRank(int value) {
        set(rank(), value);
        return this;
    }

    /** Sets {@link #sampleSize}. */
    public GaussianProcessRegressor setSampleSize(int value) {
        set(sampleSize(), value);
        return this;
    }

    /** Sets {@link #seed}. */
    public GaussianProcessRegressor setSeed(long value) {
        set(seed(), value);
        return this;
    }

    private Options options() {
        Options options = Options.defaults()
                .withMethod(Method.valueOf(getMethod().toUpperCase(Locale.ROOT)))
                .withResidual(Residual.valueOf(getResidual().toUpperCase(Locale.ROOT)))
                .withSketch(Sketch.valueOf(getSketch().toUpperCase(Locale.ROOT)))
                .withRank(getRank())
                .withSeed(getSeed());
        Require.that(
                options.method() == Method.SKETCH || getSampleSize() >= getRank(),
                "sampleSize must be at least the rank %s, because knots come from the sample, but is %s",
                getRank(),
                getSampleSize());
        Require.that(
                options.method() != Method.SKETCH || options.residual() != Residual.NEIGHBORS,
                "the residual neighbors needs knots, so use the method rpcholesky, pivoted or knots");
        return options;
    }

    private Prior prior(List<String> inputNames) {
        Prior prior = Prior.defaults().withInputNames(inputNames);
        if (isSet(kernel())) {
            prior = prior.withKernel(Kernel.parse(getKernel(), inputNames));
        }
        if (isSet(noise())) {
            prior = prior.withNoise(getNoise());
        }
        if (isSet(mean())) {
            prior = prior.withMean(getMean());
        }
        return getFixed() ? prior.fixed() : prior;
    }
}
