package org.covsketch.spark;

import java.io.IOException;
import java.nio.file.Path;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import org.covsketch.distributed.PortableModel;
import org.covsketch.kernel.Kernel;

/**
 * A fitted Gaussian process, which adds the predicted mean and standard deviation to each row.
 *
 * <p>With rank m, a row costs 2m² flops and the model holds O(m²) numbers. After the method {@code sketch} it also holds
 * the n training points, and a row costs O(n log m) more. Predictions may run on several threads at once.
 */
public final class GaussianProcessModel extends Model<GaussianProcessModel>
        implements GaussianProcessParams, MLWritable {
    private static final long serialVersionUID = 1;

    private final String uid;
    private final PortableModel fitted;

    GaussianProcessModel(String uid, PortableModel fitted) {
        this.uid = uid;
        this.fitted = fitted;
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
        return new Persistence.Writer(this, fitted);
    }

    /** Writes the file that {@code covsketch predict} and {@link org.covsketch.gp.Model} read, on the driver's disk. */
    public void export(Path file) throws IOException {
        fitted.save(file);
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

    /** Adds the columns. A row whose features are null, not finite or of another length fails the job that reads it. */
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
        return FrameColumns.withMetadata(data.toDF().mapPartitions(predictions, Encoders.row(schema)), schema);
    }

    @Override
    public StructType transformSchema(StructType schema) {
        FrameColumns.requireFeatures(schema, getFeaturesCol());
        return FrameColumns.append(schema, getPredictionCol(), getSdCol());
    }

    @Override
    public GaussianProcessModel copy(ParamMap extra) {
        return copyValues(new GaussianProcessModel(uid, fitted), extra).setParent(parent());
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
}
