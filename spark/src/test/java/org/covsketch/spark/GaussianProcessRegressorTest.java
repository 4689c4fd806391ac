package org.covsketch.spark;

import static org.apache.spark.sql.functions.expr;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.covsketch.spark.LocalSpark.SPARK;
import static org.covsketch.spark.LocalSpark.column;
import static org.covsketch.spark.LocalSpark.frame;
import static org.covsketch.spark.LocalSpark.labels;
import static org.covsketch.spark.LocalSpark.points;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.apache.spark.ml.evaluation.RegressionEvaluator;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.Residual;
import org.covsketch.Sketch;
import org.covsketch.gp.GaussianProcess;
import org.covsketch.gp.Prediction;
import org.covsketch.gp.Prior;
import org.covsketch.kernel.Kernel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GaussianProcessRegressorTest {
    private static final String KERNEL = "0.5 * matern(nu=2.5, length=[0.3, 0.5])";
    private static final Prior PRIOR = Prior.defaults()
            .withKernel(Kernel.parse(KERNEL))
            .withNoise(0.01)
            .withMean(3)
            .fixed();

    /** Enough for three leaves. */
    private static final double[][] POINTS = points(13_000, 1);

    private static final double[][] NEW_POINTS = points(1300, 2);

    @ParameterizedTest
    @CsvSource({"rpcholesky, diagonal", "pivoted, none", "knots, diagonal"})
    void matchesOneMachineOnTheSameKnots(String method, String residual) {
        GaussianProcessModel model =
                fixed().setMethod(method).setResidual(residual).fit(frame(POINTS));
        assertThat(model.fittedRank()).isEqualTo(48);
        Options options = Options.defaults()
                .withMethod(Method.KNOTS)
                .withKnots(indicesOf(model.knots(), POINTS))
                .withResidual(Residual.valueOf(residual.toUpperCase(Locale.ROOT)));
        assertMatches(model, GaussianProcess.fit(POINTS, labels(POINTS), PRIOR, options));
    }

    @Test
    void theSketchMatchesOneMachineOnRowsInTheSameOrder() {
        double[][] points = points(2200, 3);
        GaussianProcessModel model =
                fixed().setMethod("sketch").setSketch("hartley").fit(frame(points));
        double[] labels = labels(points);
        double[] dealt = Arrays.stream(indicesOf(model.knots(), points))
                .mapToDouble(i -> labels[i])
                .toArray();
        Options options = Options.defaults()
                .withMethod(Method.SKETCH)
                .withSketch(Sketch.HARTLEY)
                .withRank(48)
                .withResidual(Residual.DIAGONAL);
        assertMatches(model, GaussianProcess.fit(model.knots(), dealt, PRIOR, options));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 40})
    void fewerRowsThanTheRankGiveTheExactProcess(int rows) {
        double[][] points = points(rows, 4);
        Options exact = Options.defaults().withMethod(Method.EXACT);
        assertMatches(fixed().fit(frame(points)), GaussianProcess.fit(points, labels(points), PRIOR, exact));
    }

    @Test
    void partitionsOrderAndRetriesChangeNoBit() {
        Dataset<Row> data = frame(POINTS);
        // One partition has nearly all the rows, and most have none.
        Dataset<Row> skewed = data.repartition(7, expr("label > 4")).sortWithinPartitions("label");
        GaussianProcessModel model = fixed().fit(data);
        for (var other : List.of(fixed().fit(skewed), Failures.during(10, () -> fixed().fit(data)))) {
            assertThat(other.logLikelihood()).isEqualTo(model.logLikelihood());
            assertThat(predict(other, "prediction")).isEqualTo(predict(model, "prediction"));
        }
        assertThat(fixed().setSeed(2).fit(data).logLikelihood()).isNotEqualTo(model.logLikelihood());
    }

    @Test
    void learnsFromASampleOfAllPartitions() {
        double[][] sorted = POINTS.clone();
        Arrays.sort(sorted, Comparator.comparingDouble(x -> x[0]));
        GaussianProcessModel model =
                new GaussianProcessRegressor().setRank(64).setSampleSize(400).fit(frame(sorted));
        assertThat(model.fittedNoise()).isBetween(0.007, 0.014);
        assertThat(new RegressionEvaluator().evaluate(model.transform(frame(NEW_POINTS))))
                .isLessThan(0.107);
    }

    @Test
    void copiesOfARowDoNotFillTheSample() {
        Dataset<Row> copies = SPARK.range(9000).selectExpr("array(id % 30, 0) as features", "id % 30 as label");
        assertThat(fixed().setSampleSize(48).fit(copies).fittedRank()).isEqualTo(30);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '"', textBlock = """
            null;                          1;                  column 'x.1' holds null
            array(1, null);                1;                  column 'x.1' holds null
            array(1, double('nan'));       1;                  column 'x.1' holds NaN
            array(1, 2, 3);                1;                  column 'x.1' has a row of 3 features
            array(1, 2);                   null;               column 'y' holds null
            array(1, 2);                   double('infinity'); column 'y' holds Infinity
            """)
    void badRowsNameTheirColumn(String features, String label, String message) {
        Dataset<Row> data = SPARK.range(20)
                .selectExpr(
                        "if(id = 17, " + features + ", array(id, 0)) as `x.1`", "if(id = 17, " + label + ", 0) as y");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> fixed().setFeaturesCol("x.1").setLabelCol("y").fit(data))
                .withMessageStartingWith(message);
    }

    @Test
    void badRowsFailAPrediction() {
        Dataset<Row> predicted = fixed().fit(frame(points(5, 1))).transform(frame(new double[][] {{1, Double.NaN}}));
        assertThatThrownBy(predicted::collectAsList).hasMessageContaining("column 'features' holds NaN");
    }

    @Test
    void refusesBadSchemasAndParams() {
        Dataset<Row> data = frame(points(5, 1));
        assertRefused(fixed().setFeaturesCol("absent"), data, "column 'absent' is not among");
        assertRefused(fixed().setFeaturesCol("label"), data, "column 'label' must hold vectors");
        assertRefused(fixed().setLabelCol("features"), data, "column 'features' must hold numbers");
        assertRefused(fixed().setSdCol("label"), data, "column 'label' exists already");
        assertRefused(fixed().setSampleSize(10), data, "sampleSize must be at least the rank");
        assertRefused(fixed().setNoise(0), data, "noise must be positive");
        assertRefused(fixed(), data.limit(0), "no rows");
        assertThatIllegalArgumentException().isThrownBy(() -> fixed().setResidual("sdd"));
    }

    static GaussianProcessRegressor fixed() {
        return new GaussianProcessRegressor()
                .setKernel(KERNEL)
                .setNoise(0.01)
                .setMean(3)
                .setFixed(true)
                .setRank(48)
                .setSampleSize(1000);
    }

    private static void assertMatches(GaussianProcessModel model, GaussianProcess expected) {
        Prediction prediction = expected.predict(NEW_POINTS);
        assertThat(model.logLikelihood()).isCloseTo(expected.logLikelihood(), within(1e-5));
        assertThat(predict(model, "prediction")).containsExactly(prediction.mean(), within(1e-8));
        assertThat(predict(model, "sd")).containsExactly(prediction.sd(), within(1e-8));
    }

    private static void assertRefused(GaussianProcessRegressor estimator, Dataset<Row> data, String message) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> estimator.fit(data))
                .withMessageContaining(message);
    }

    private static double[] predict(GaussianProcessModel model, String name) {
        return column(model.transform(frame(NEW_POINTS)), name);
    }

    private static int[] indicesOf(double[][] chosen, double[][] points) {
        List<Double> firstInputs = Arrays.stream(points).map(x -> x[0]).toList();
        return Arrays.stream(chosen).mapToInt(x -> firstInputs.indexOf(x[0])).toArray();
    }
}
