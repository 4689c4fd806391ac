package org.covsketch.spark;

import java.util.function.Supplier;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.jspecify.annotations.Nullable;

/**
 * How well a model predicts some labelled rows, each counted by its weight. The first figure that is asked for runs one
 * job, which gives them all.
 */
public sealed class GaussianProcessSummary permits GaussianProcessTrainingSummary {
    /** The 97.5% quantile of the standard normal distribution. */
    private static final double QUANTILE = 1.959963984540054;

    private final Source source;
    private @Nullable Dataset<Row> predictions;
    private @Nullable Row totals;

    GaussianProcessSummary(Source source) {
        this.source = source;
    }

    /** Returns the rows with the predicted mean and standard deviation. */
    public synchronized Dataset<Row> predictions() {
        if (predictions == null) {
            predictions = source.transform.get();
        }
        return predictions;
    }

    /** Returns the name of the column of predicted means. */
    public String predictionCol() {
        return source.params.getPredictionCol();
    }

    /** Returns the name of the column of standard deviations. */
    public String sdCol() {
        return source.params.getSdCol();
    }

    /** Returns the column {@code residuals}: each label less its prediction. */
    public Dataset<Row> residuals() {
        return predictions()
                .select(label().minus(FrameColumns.named(predictionCol())).as("residuals"));
    }

    /** Returns the number of rows of positive weight. */
    public long numInstances() {
        return totals().<Long>getAs("rows");
    }

    /** Returns the mean of the squared errors. */
    public double meanSquaredError() {
        return mean("squares");
    }

    /** Returns the root of {@link #meanSquaredError}. */
    public double rootMeanSquaredError() {
        return Math.sqrt(meanSquaredError());
    }

    /** Returns the mean of the absolute errors. */
    public double meanAbsoluteError() {
        return mean("absolute");
    }

    /** Returns the share of the labels' variance that is explained, which is not finite if they are constant. */
    public double r2() {
        return 1 - meanSquaredError() / (mean("spread") - Math.pow(mean("offset"), 2));
    }

    /** Returns the share of the rows whose label is inside the 95% interval for a row of its weight. */
    public double coverage() {
        return totals().<Double>getAs("covered");
    }

    private double mean(String sum) {
        return totals().<Double>getAs(sum) / totals().<Double>getAs("weight");
    }

    private synchronized Row totals() {
        if (totals == null) {
            totals = Jobs.run(this::addUp);
        }
        return totals;
    }

    private Row addUp() {
        Column given = FrameColumns.weights(source.params);
        Dataset<Row> rows = predictions()
                .filter(functions.not(given.eqNullSafe(0)))
                .select(
                        label().as("y"),
                        FrameColumns.checked(given, FrameColumns.weightName(source.params), FrameColumns::weight)
                                .as("w"),
                        FrameColumns.named(predictionCol()).as("mean"),
                        FrameColumns.named(sdCol()).as("sd"));
        Column w = functions.col("w"), error = functions.col("y").minus(functions.col("mean"));
        Column offset = functions.col("y").minus(source.mean), squares = error.multiply(error);
        Column variance = functions
                .pow("sd", 2)
                .plus(functions.lit(source.noise).divide(w).minus(source.noise));
        Row sums = rows.agg(
                        functions.count(w).as("rows"),
                        functions.sum(w).as("weight"),
                        functions.sum(w.multiply(squares)).as("squares"),
                        functions.sum(w.multiply(functions.abs(error))).as("absolute"),
                        functions.sum(w.multiply(offset)).as("offset"),
                        functions.sum(w.multiply(offset).multiply(offset)).as("spread"),
                        functions
                                .avg(squares.leq(variance.multiply(QUANTILE * QUANTILE))
                                        .cast("double"))
                                .as("covered"))
                .head();
        Require.that(sums.getLong(0) > 0, "the dataset has no rows to evaluate");
        return sums;
    }

    private Column label() {
        String name = source.params.getLabelCol();
        return FrameColumns.checked(FrameColumns.named(name), name, FrameColumns::number);
    }

    /** Where the predictions come from, the names of their columns, and the model's mean and noise. */
    record Source(Supplier<Dataset<Row>> transform, GaussianProcessParams params, double mean, double noise) {}
}
