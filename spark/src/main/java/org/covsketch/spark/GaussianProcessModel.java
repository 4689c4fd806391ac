package org.covsketch.spark;

import java.io.IOException;
import java.nio.file.Path;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import org.covsketch.Options;
import org.covsketch.distributed.ClusterLearning.Learned;
import org.covsketch.distributed.PortableModel;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.jspecify.annotations.Nullable;

/**
 * A fitted Gaussian process, which adds the predicted mean and standard deviation to each row.
 *
 * <p>With rank m, a row costs 2m² flops and the model holds O(m²) numbers. After the method {@code sketch} it also holds
 * the n training points, and a row costs O(n log m) more. Predictions may run on several threads at once.
 *
 * <p>Under the residual {@code neighbors} the model is distributed: the executors keep its training rows, and a row with q
 * neighbours costs about 16q²m flops more.
 */
public final class GaussianProcessModel extends Model<GaussianProcessModel>
        implements GaussianProcessParams, MLWritable {
    private static final long serialVersionUID = 1;

    private final String uid;
    private final Fitted whole;
    private final PortableModel fitted;
    private transient @Nullable GaussianProcessTrainingSummary summary;

    GaussianProcessModel(String uid, Fitted whole) {
        this.uid = uid;
        this.whole = whole;
        fitted = whole.lowRank();
        // Models of the first release were saved without these, and used neither.
        setDefault(neighbors(), Options.defaults().neighbors());
        setDefault(maxIter(), 0);
    }

    /** Returns the reader that pipelines load this stage with. */
    public static MLReader<GaussianProcessModel> read() {
        return new Persistence.Reader<>(GaussianProcessModel.class, GaussianProcessModel::new);
    }

    /** Loads a model that was saved. */
    public static GaussianProcessModel load(String path) {
        return read().load(path);
    }

    @Override
    public MLWriter write() {
        return new Persistence.Writer(this, whole);
    }

    /** Writes the file that {@code covsketch predict} and {@link org.covsketch.gp.Model} read, on the driver's disk. A distributed model gathers its training rows for that, and refuses if they do not fit. */
    public void export(Path file) throws IOException {
        whole.export(file);
    }

    /** Returns the kernel in use, learned or given, without any white term: that is part of the noise. */
    public Kernel fittedKernel() {
        return fitted.kernel();
    }

    /** Returns the variance of the noise in use. */
    public double fittedNoise() {
        return fitted.noise();
    }

    /** Returns the constant mean in use. */
    public double fittedMean() {
        return fitted.mean();
    }

    /** Returns the rank reached, which is lower than was asked for if the numerical rank is. */
    public int fittedRank() {
        return fitted.rank();
    }

    /** Returns the knots, one to a row; after the method {@code sketch}, all the training points. */
    public double[][] knots() {
        return fitted.anchors().toRows();
    }

    /** Returns the log marginal likelihood of all the training labels under the approximation. */
    public double logLikelihood() {
        return Double.parseDouble(fitted.attributes().get(Attributes.LOG_LIKELIHOOD));
    }

    /** Returns the number of features in a row. */
    public int numFeatures() {
        return fitted.anchors().columns();
    }

    /** Returns whether the executors keep the training rows, as they do under the residual {@code neighbors}. */
    public boolean isDistributed() {
        return whole.isDistributed();
    }

    /**
     * Returns the predicted mean of one row. A local model needs no Spark for it. A distributed one runs a job for each
     * call, and only on the driver, so give it many rows through {@link #transform}.
     */
    public double predict(Vector features) {
        double[] point = FrameColumns.features(features, getFeaturesCol(), numFeatures());
        double mean = whole.predict(Matrix.wrap(point, 1, point.length));
        Require.that(Double.isFinite(mean), "the kernel is not finite at these features");
        return mean;
    }

    /** Returns whether there is a {@link #summary}. A model that was loaded has none. */
    public boolean hasSummary() {
        return summary != null;
    }

    /**
     * Returns how the fit went.
     *
     * @throws IllegalStateException if there is no summary
     */
    public GaussianProcessTrainingSummary summary() {
        if (summary == null) {
            throw new IllegalStateException("the model has no training summary, since it was loaded and not fitted");
        }
        return summary;
    }

    /** Returns how well the model predicts some labelled rows. */
    public GaussianProcessSummary evaluate(Dataset<?> data) {
        transformSchema(data.schema());
        FrameColumns.requireLabels(data.schema(), this);
        return new GaussianProcessSummary(scoring(data));
    }

    /** Adds the columns, and keeps the order of the rows. A row whose features are null, not finite or of another length fails the job that reads it. */
    @Override
    public Dataset<Row> transform(Dataset<?> data) {
        StructType schema = transformSchema(data.schema());
        var context = JavaSparkContext.fromSparkContext(data.sparkSession().sparkContext());
        var predictions = new Predictions(
                context.broadcast(fitted),
                getFeaturesCol(),
                schema.fieldIndex(getFeaturesCol()),
                !getPredictionCol().isEmpty(),
                !getSdCol().isEmpty());
        return FrameColumns.withMetadata(whole.transform(data.toDF(), predictions, schema), schema);
    }

    @Override
    public StructType transformSchema(StructType schema) {
        FrameColumns.requireFeatures(schema, getFeaturesCol());
        return FrameColumns.append(schema, getPredictionCol(), getSdCol());
    }

    @Override
    public GaussianProcessModel copy(ParamMap extra) {
        GaussianProcessModel copy = copyValues(new GaussianProcessModel(uid, whole), extra);
        copy.summary = summary;
        return copy.setParent(parent());
    }

    @Override
    public String uid() {
        return uid;
    }

    /** Sets {@link #featuresCol}. */
    public GaussianProcessModel setFeaturesCol(String value) {
        set(featuresCol(), value);
        return this;
    }

    /** Sets {@link #predictionCol}. */
    public GaussianProcessModel setPredictionCol(String value) {
        set(predictionCol(), value);
        return this;
    }

    /** Sets {@link #sdCol}. */
    public GaussianProcessModel setSdCol(String value) {
        set(sdCol(), value);
        return this;
    }

    GaussianProcessModel trainedOn(Dataset<?> data, Learned learned) {
        summary = new GaussianProcessTrainingSummary(scoring(data), learned);
        return this;
    }

    /** Scores need both columns, under names that later changes to this model leave alone. */
    private GaussianProcessSummary.Source scoring(Dataset<?> data) {
        GaussianProcessModel scorer = copy(ParamMap.empty())
                .setPredictionCol(getPredictionCol().isEmpty() ? uid + "_prediction" : getPredictionCol())
                .setSdCol(getSdCol().isEmpty() ? uid + "_sd" : getSdCol());
        return new GaussianProcessSummary.Source(() -> scorer.transform(data), scorer, fittedMean(), fittedNoise());
    }
}
