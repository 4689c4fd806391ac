package org.covsketch.spark;

import static org.apache.spark.sql.functions.expr;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.covsketch.spark.GaussianProcessRegressorTest.fixed;
import static org.covsketch.spark.LocalSpark.SPARK;
import static org.covsketch.spark.LocalSpark.column;
import static org.covsketch.spark.LocalSpark.frame;
import static org.covsketch.spark.LocalSpark.labels;
import static org.covsketch.spark.LocalSpark.points;

import java.util.Arrays;
import org.apache.commons.lang3.SerializationUtils;
import org.apache.spark.ml.evaluation.RegressionEvaluator;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.covsketch.Options;
import org.covsketch.gp.GaussianProcess;
import org.covsketch.gp.Prior;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConventionsTest {
    private static final double[][] POINTS = points(40, 1), NEW_POINTS = points(50, 2);

    @ParameterizedTest
    @CsvSource({"rpcholesky, diagonal", "rpcholesky, neighbors", "sketch, none"})
    void aWeightDividesTheNoiseAndZeroLeavesARowOut(String method, String residual) {
        Dataset<Row> weighted = frame(POINTS).withColumn("w", expr("label * label"));
        Dataset<Row> ignored = frame(NEW_POINTS).selectExpr("features", "double(null) as label", "0 as w");
        GaussianProcessModel model = fixed().setMethod(method)
                .setResidual(residual)
                .setWeightCol("w")
                .fit(weighted.union(ignored));

        double[] labels = labels(POINTS),
                noises = Arrays.stream(labels).map(y -> 0.01 / (y * y)).toArray();
        Prior prior = Prior.defaults()
                .withKernel(model.fittedKernel())
                .withRowNoise(noises)
                .withMean(3)
                .fixed();
        GaussianProcess exact = GaussianProcess.fit(POINTS, labels, prior, Options.defaults());
        assertThat(model.logLikelihood()).isCloseTo(exact.logLikelihood(), within(1e-5));
        assertThat(column(model.transform(frame(NEW_POINTS)), "prediction"))
                .containsExactly(exact.predict(NEW_POINTS).mean(), within(1e-7));
        assertThat(model.summary().numInstances()).isEqualTo(40);
    }

    @Test
    void learningFindsTheNoiseOfARowOfWeightOne() {
        Dataset<Row> data = SPARK.range(0, 1500, 1, 2)
                .selectExpr("id / 1500 as x", "if(id % 2 = 0, 400, 1) as w")
                .selectExpr("array(x) as features", "sin(9 * x) + 2 * randn(1) / sqrt(w) as label", "w");
        GaussianProcessModel model = new GaussianProcessRegressor()
                .setKernel("se()")
                .setRank(32)
                .setSampleSize(200)
                .setWeightCol("w")
                .fit(data);
        assertThat(model.fittedNoise()).isCloseTo(4, withinPercentage(10));
        assertThat(model.summary().totalIterations()).isPositive();
        assertThat(model.summary().coverage()).isBetween(0.93, 0.97);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '"', textBlock = """
            -1;            a weight cannot be negative
            double(null);  column 'w' holds null
            double('nan'); column 'w' holds NaN
            0;             no rows of positive weight
            'heavy';       column 'w' must hold numbers
            """)
    void refusesBadWeights(String weight, String message) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> fixed().setWeightCol("w").fit(frame(POINTS).withColumn("w", expr(weight))))
                .withMessageContaining(message);
    }

    @Test
    void aLocalModelPredictsOneVectorAnywhere() {
        GaussianProcessModel model = fixed().fit(frame(POINTS)), shipped = SerializationUtils.clone(model);
        assertThat(model.numFeatures()).isEqualTo(2);
        assertThat(model.isDistributed()).isFalse();
        assertThat(shipped.predict(Vectors.dense(NEW_POINTS[7])))
                .isCloseTo(column(model.transform(frame(NEW_POINTS)), "prediction")[7], within(1e-12));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> model.predict(Vectors.dense(1, 2, 3)))
                .withMessageContaining("a row of 3 features");
        assertThat(shipped.hasSummary()).isFalse();
        assertThatIllegalStateException().isThrownBy(shipped::summary);
    }

    @Test
    void summariesAgreeWithSparksEvaluator() {
        Dataset<Row> training = frame(POINTS).withColumn("w", expr("label")),
                test = frame(NEW_POINTS).withColumn("w", expr("label"));
        GaussianProcessModel model = fixed().setSdCol("").setWeightCol("w").fit(training);
        var evaluator = new RegressionEvaluator().setWeightCol("w");
        assertThat(model.summary().rootMeanSquaredError())
                .isCloseTo(evaluator.evaluate(model.transform(training)), within(1e-12));
        assertThat(model.summary().objectiveHistory()).isEmpty();

        GaussianProcessSummary summary = model.evaluate(test);
        assertThat(summary.meanAbsoluteError())
                .isCloseTo(evaluator.setMetricName("mae").evaluate(model.transform(test)), within(1e-12));
        // Spark takes weights as counts in one half of its R² and not in the other.
        assertThat(model.evaluate(test.withColumn("w", expr("1"))).r2())
                .isCloseTo(
                        new RegressionEvaluator().setMetricName("r2").evaluate(model.transform(test)), within(1e-12));
        assertThat(column(summary.residuals(), "residuals")[0])
                .isEqualTo(labels(NEW_POINTS)[0] - column(summary.predictions(), "prediction")[0]);
    }
}
