package org.covsketch.spark;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.LongParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamValidators;
import org.apache.spark.ml.param.Params;
import org.covsketch.Sketch;

/** The params that {@link GaussianProcessRegressor} and its model share. Values are in the data's own units. */
public interface GaussianProcessParams extends Params {
    // Params are equal when their owners and names are, so none needs to be stored.

    /** Returns the param for the column of inputs. */
    default Param<String> featuresCol() {
        return new Param<>(this, "featuresCol", "the column of inputs: vectors, or arrays of numbers");
    }

    /** Returns the param for the column of targets. */
    default Param<String> labelCol() {
        return new Param<>(this, "labelCol", "the column of targets");
    }

    /** Returns the param for the column of weights. A row of weight w has 1/w times the noise, and 0 leaves it out. */
    default Param<String> weightCol() {
        return new Param<>(
                this,
                "weightCol",
                "the column of weights, by which the noise is divided; if unset or empty, all are 1");
    }

    /** Returns the param for the column to add for the predicted mean. */
    default Param<String> predictionCol() {
        return new Param<>(this, "predictionCol", "the column to add for the predicted mean; empty for none");
    }

    /** Returns the param for the column to add for the standard deviation of a new observation. */
    default Param<String> sdCol() {
        return new Param<>(
                this, "sdCol", "the column to add for the standard deviation of a new observation; empty for none");
    }

    /** Returns the param for a kernel expression. */
    default Param<String> kernel() {
        return new Param<>(
                this,
                "kernel",
                "a kernel expression; if unset, a Matérn kernel with a length for each input is learned");
    }

    /** Returns the param for the variance of the noise. */
    default DoubleParam noise() {
        return new DoubleParam(
                this,
                "noise",
                "the variance of the noise; a start for learning unless fixed",
                ParamValidators.inRange(0, Double.MAX_VALUE));
    }

    /** Returns the param for the constant mean if fixed, and then 0 if unset. */
    default DoubleParam mean() {
        return new DoubleParam(
                this,
                "mean",
                "the constant mean if fixed, and then 0 if unset",
                ParamValidators.inRange(-Double.MAX_VALUE, Double.MAX_VALUE));
    }

    /** Returns the param for whether kernel, noise and mean are used as given instead of learned. */
    default BooleanParam fixed() {
        return new BooleanParam(this, "fixed", "whether kernel, noise and mean are used as given instead of learned");
    }

    /** Returns the param for how the factor is found. */
    default Param<String> method() {
        return new Param<>(
                this,
                "method",
                "how the factor is found: rpcholesky, pivoted, knots, or sketch, whose cost is quadratic",
                ParamValidators.inArray(List.of("rpcholesky", "pivoted", "knots", "sketch")));
    }

    /** Returns the param for what is added to the low-rank part besides the noise. */
    default Param<String> residual() {
        return new Param<>(
                this,
                "residual",
                "what is added to the low-rank part besides the noise: neighbors, diagonal or none",
                ParamValidators.inArray(List.of("neighbors", "diagonal", "none")));
    }

    /** Returns the param for how many rows each row leans on under the residual neighbors. A prediction takes four times as many. */
    default IntParam neighbors() {
        return new IntParam(
                this,
                "neighbors",
                "how many rows each row leans on under the residual neighbors; a prediction takes four times as many",
                ParamValidators.inRange(1, 500));
    }

    /** Returns the param for the most evaluations of the likelihood of all the rows. */
    default IntParam maxIter() {
        return new IntParam(
                this,
                "maxIter",
                "the most evaluations of the likelihood of all the rows, with neighbors or weights; 0 learns from the sample alone",
                ParamValidators.gtEq(0));
    }

    /** Returns the param for the random matrix of the method sketch. */
    default Param<String> sketch() {
        return new Param<>(
                this,
                "sketch",
                "the random matrix of the method sketch, such as hadamard or cosine",
                ParamValidators.inArray(sketches()));
    }

    /** Returns the param for the most columns that the factor has. */
    default IntParam rank() {
        return new IntParam(this, "rank", "the most columns that the factor has", ParamValidators.gt(0));
    }

    /** Returns the param for the most rows that the driver learns from and chooses knots among. */
    default IntParam sampleSize() {
        return new IntParam(
                this,
                "sampleSize",
                "the most rows that the driver learns from and chooses knots among",
                ParamValidators.gt(0));
    }

    /** Returns the param for the seed of the sample, the knots and the sketch. */
    default LongParam seed() {
        return new LongParam(this, "seed", "the seed of the sample, the knots and the sketch");
    }

    /** Returns the value of {@link #featuresCol}. */
    default String getFeaturesCol() {
        return getOrDefault(featuresCol());
    }

    /** Returns the value of {@link #labelCol}. */
    default String getLabelCol() {
        return getOrDefault(labelCol());
    }

    /** Returns the value of {@link #weightCol}, which must have been set. */
    default String getWeightCol() {
        return getOrDefault(weightCol());
    }

    /** Returns the value of {@link #predictionCol}. */
    default String getPredictionCol() {
        return getOrDefault(predictionCol());
    }

    /** Returns the value of {@link #sdCol}. */
    default String getSdCol() {
        return getOrDefault(sdCol());
    }

    /** Returns the value of {@link #kernel}, which must have been set. */
    default String getKernel() {
        return getOrDefault(kernel());
    }

    /** Returns the value of {@link #noise}, which must have been set. */
    default double getNoise() {
        return (double) getOrDefault(noise());
    }

    /** Returns the value of {@link #mean}, which must have been set. */
    default double getMean() {
        return (double) getOrDefault(mean());
    }

    /** Returns the value of {@link #fixed}. */
    default boolean getFixed() {
        return (boolean) getOrDefault(fixed());
    }

    /** Returns the value of {@link #method}. */
    default String getMethod() {
        return getOrDefault(method());
    }

    /** Returns the value of {@link #residual}. */
    default String getResidual() {
        return getOrDefault(residual());
    }

    /** Returns the value of {@link #neighbors}. */
    default int getNeighbors() {
        return (int) getOrDefault(neighbors());
    }

    /** Returns the value of {@link #maxIter}. */
    default int getMaxIter() {
        return (int) getOrDefault(maxIter());
    }

    /** Returns the value of {@link #sketch}. */
    default String getSketch() {
        return getOrDefault(sketch());
    }

    /** Returns the value of {@link #rank}. */
    default int getRank() {
        return (int) getOrDefault(rank());
    }

    /** Returns the value of {@link #sampleSize}. */
    default int getSampleSize() {
        return (int) getOrDefault(sampleSize());
    }

    /** Returns the value of {@link #seed}. */
    default long getSeed() {
        return (long) getOrDefault(seed());
    }

    private static List<String> sketches() {
        return Arrays.stream(Sketch.values())
                .map(sketch -> sketch.name().toLowerCase(Locale.ROOT))
                .toList();
    }
}
