package org.covsketch.spark;

import static org.apache.spark.sql.functions.expr;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.covsketch.spark.GaussianProcessRegressorTest.fixed;
import static org.covsketch.spark.LocalSpark.SPARK;
import static org.covsketch.spark.LocalSpark.column;
import static org.covsketch.spark.LocalSpark.frame;
import static org.covsketch.spark.LocalSpark.labels;
import static org.covsketch.spark.LocalSpark.points;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.lang3.SerializationUtils;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.covsketch.Options;
import org.covsketch.gp.GaussianProcess;
import org.covsketch.gp.Model;
import org.covsketch.gp.Prior;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NeighborsOnSparkTest {
    /** Enough for two cells. */
    private static final Dataset<Row> TRAINING = frame(points(33_000, 1)).cache();

    private static final double[][] NEW_POINTS = points(400, 2);
    private static final GaussianProcessModel MODEL = neighbors().fit(TRAINING);

    @TempDir
    Path folder;

    @Test
    void enoughNeighboursGiveTheExactProcess() {
        double[][] points = points(60, 3);
        // Some points come twice, with other labels.
        Arrays.setAll(points, i -> points[i % 45]);
        GaussianProcessModel model = neighbors().setNeighbors(60).fit(frame(points));
        Prior prior = Prior.defaults()
                .withKernel(model.fittedKernel())
                .withNoise(0.01)
                .withMean(3)
                .fixed();
        GaussianProcess exact = GaussianProcess.fit(points, labels(points), prior, Options.defaults());
        assertThat(model.logLikelihood()).isCloseTo(exact.logLikelihood(), within(1e-8));
        assertThat(predict(model, "prediction"))
                .containsExactly(exact.predict(NEW_POINTS).mean(), within(1e-9));
        assertThat(predict(model, "sd"))
                .containsExactly(exact.predict(NEW_POINTS).sd(), within(1e-9));
    }

    @Test
    void partitionsOrderAndRetriesChangeNoBitOfLearningOrPrediction() {
        GaussianProcessRegressor learner =
                neighbors().setFixed(false).setSampleSize(400).setMaxIter(2);
        Dataset<Row> skewed = TRAINING.repartition(7, expr("label > 4")).sortWithinPartitions("label");
        GaussianProcessModel model = learner.fit(TRAINING), other = Failures.during(10, () -> learner.fit(skewed));
        assertThat(model.summary().objectiveHistory())
                .isNotEmpty()
                .isEqualTo(other.summary().objectiveHistory());
        assertThat(other.logLikelihood()).isEqualTo(model.logLikelihood());
        assertThat(Failures.during(3, () -> predict(other, "prediction"))).isEqualTo(predict(model, "prediction"));
    }

    @Test
    void lostCellsAreMadeAgain() {
        double[] before = predict(MODEL, "prediction");
        LocalSpark.CONTEXT.getPersistentRDDs().values().stream()
                .filter(rdd -> "covsketch cells".equals(rdd.name()))
                .forEach(rdd -> rdd.unpersist(true));
        assertThat(predict(MODEL, "prediction")).isEqualTo(before);
    }

    @Test
    void transformKeepsRowsColumnsAndOrder() {
        Dataset<Row> rows = SPARK.range(0, 50, 1, 4)
                .selectExpr(
                        "id",
                        "named_struct('a', id, 'b', array('x')) as nested",
                        "null as nothing",
                        "cast(id as decimal(9, 2)) as amount",
                        "array(id * 37 % 50 / 50, id * 11 % 50 / 50) as features");
        Dataset<Row> predicted = MODEL.transform(rows);
        assertThat(predicted.drop("prediction", "sd").collectAsList()).isEqualTo(rows.collectAsList());
        assertThat(MODEL.transform(rows.limit(0)).count()).isZero();
        assertThat(MODEL.predict(Vectors.dense(0.74, 0.22)))
                .isCloseTo(column(predicted, "prediction")[1], within(1e-12));
        assertThatThrownBy(() ->
                        MODEL.transform(frame(new double[][] {{1, Double.NaN}})).collectAsList())
                .hasMessageContaining("column 'features' holds NaN");
    }

    @Test
    void aSavedModelHoldsItsRowsAsATable() throws IOException {
        String saved = folder.resolve("saved").toString();
        MODEL.save(saved);
        assertThat(Files.size(folder.resolve("saved/model.covsketch"))).isLessThan(10_000);
        GaussianProcessModel loaded = GaussianProcessModel.load(saved);
        assertThat(loaded.isDistributed()).isTrue();
        assertThat(predict(loaded, "prediction")).isEqualTo(predict(MODEL, "prediction"));
        assertThat(predict(loaded, "sd")).isEqualTo(predict(MODEL, "sd"));

        loaded.export(folder.resolve("exported"));
        assertThat(Model.load(folder.resolve("exported")).predict(NEW_POINTS).mean())
                .containsExactly(predict(MODEL, "prediction"), within(1e-10));

        try (Stream<Path> parts = Files.list(folder.resolve("saved/rows"))) {
            List<Path> tables =
                    parts.filter(part -> part.toString().endsWith(".parquet")).toList();
            assertThat(tables).hasSize(2);
            Files.delete(tables.getFirst());
        }
        assertThatIllegalArgumentException()
                .isThrownBy(() -> GaussianProcessModel.load(saved))
                .withMessageContaining("but the model was saved with 33000");
    }

    @Test
    void refusesWhatCellsCannotDo() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> neighbors().setMethod("sketch").fit(TRAINING))
                .withMessageContaining("needs knots");
        GaussianProcessModel shipped = SerializationUtils.clone(MODEL);
        assertThatIllegalStateException()
                .isThrownBy(() -> shipped.predict(Vectors.dense(0, 0)))
                .withMessageContaining("a task cannot use it");
    }

    private static GaussianProcessRegressor neighbors() {
        return fixed().setResidual("neighbors").setRank(8).setNeighbors(6);
    }

    private static double[] predict(GaussianProcessModel model, String name) {
        return column(model.transform(frame(NEW_POINTS)), name);
    }
}
