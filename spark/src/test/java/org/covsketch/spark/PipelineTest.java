package org.covsketch.spark;

import static org.apache.spark.sql.functions.col;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.covsketch.spark.GaussianProcessRegressorTest.fixed;
import static org.covsketch.spark.LocalSpark.column;
import static org.covsketch.spark.LocalSpark.frame;
import static org.covsketch.spark.LocalSpark.points;

import java.io.IOException;
import java.nio.file.Path;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.evaluation.RegressionEvaluator;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.tuning.CrossValidator;
import org.apache.spark.ml.tuning.CrossValidatorModel;
import org.apache.spark.ml.tuning.ParamGridBuilder;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.covsketch.gp.Model;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PipelineTest {
    private static final double[][] POINTS = points(300, 1);

    @TempDir
    Path folder;

    @Test
    void aPipelineSavesLoadsAndExports() throws IOException {
        Dataset<Row> table = frame(POINTS)
                .withColumn("x", org.apache.spark.ml.functions.vector_to_array(col("features"), "float64"))
                .selectExpr("x[0] as east", "x[1] as north", "label");
        var assembler = new VectorAssembler()
                .setInputCols(new String[] {"east", "north"})
                .setOutputCol("inputs");
        new Pipeline()
                .setStages(new PipelineStage[] {
                    assembler, fixed().setFeaturesCol("inputs").setSdCol("spread")
                })
                .save(place("estimator"));
        PipelineModel fitted = Pipeline.load(place("estimator")).fit(table);
        fitted.save(place("model"));
        PipelineModel loaded = PipelineModel.load(place("model"));
        Dataset<Row> predicted = loaded.transform(table);
        assertThat(predicted.columns()).containsExactly("east", "north", "label", "inputs", "prediction", "spread");
        assertThat(FrameColumns.inputNames(predicted.schema(), "inputs")).containsExactly("east", "north");
        assertThat(predicted.collectAsList()).isEqualTo(fitted.transform(table).collectAsList());

        var model = (GaussianProcessModel) loaded.stages()[1];
        assertThat(model.getRank()).isEqualTo(48);
        model.export(folder.resolve("exported"));
        Model exported = Model.load(folder.resolve("exported"));
        assertThat(exported.predict(POINTS).mean()).containsExactly(column(predicted, "prediction"), within(1e-12));
        assertThat(exported.predict(POINTS).sd()).containsExactly(column(predicted, "spread"), within(1e-12));
        assertThat(exported.attributes().get("schema")).contains("\"columns\":[\"east\",\"north\",\"label\"]");
    }

    @Test
    void crossValidationPicksTheBetterRank() {
        GaussianProcessRegressor estimator = fixed().setSdCol("");
        CrossValidatorModel chosen = new CrossValidator()
                .setEstimator(estimator)
                .setEstimatorParamMaps(new ParamGridBuilder()
                        .addGrid(estimator.rank(), new int[] {2, 40})
                        .build())
                .setEvaluator(new RegressionEvaluator())
                .setNumFolds(2)
                .setParallelism(2)
                .fit(frame(POINTS));
        assertThat(((GaussianProcessModel) chosen.bestModel()).fittedRank()).isEqualTo(40);
        assertThat(chosen.transform(frame(POINTS)).columns()).containsExactly("features", "label", "prediction");
    }

    @Test
    void aModelOfTheFirstReleaseStillPredicts() {
        GaussianProcessModel model = GaussianProcessModel.load(
                Path.of("src/test/resources/model-0.1.0").toAbsolutePath().toString());
        Dataset<Row> predicted = model.transform(frame(new double[][] {{0.3, 0.6}}));
        // What that release predicted.
        assertThat(column(predicted, "prediction")).containsExactly(new double[] {3.7754929611807264}, within(1e-12));
        assertThat(column(predicted, "sd")).containsExactly(new double[] {0.30520543193955585}, within(1e-12));
        assertThat(model.evaluate(frame(POINTS)).numInstances()).isEqualTo(300);
        assertThat(model.explainParams()).contains("maxIter");
    }

    private String place(String name) {
        return folder.resolve(name).toString();
    }
}
