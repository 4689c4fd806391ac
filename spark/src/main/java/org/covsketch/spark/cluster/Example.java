package org.covsketch.spark.cluster;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.covsketch.spark.GaussianProcessModel;
import org.covsketch.spark.GaussianProcessRegressor;

/** A fit of generated rows, with three inputs. It runs under {@code spark-submit} as it is. */
public final class Example {
    static final long DEFAULT_ROWS = 1_000_000;

    private static final int TEST_ROWS = 10_000;
    private static final double NOISE_SD = 0.1;

    private Example() {}

    /** Takes the number of rows, and prints what the fit reached. */
    public static void main(String[] arguments) throws IOException {
        try (SparkSession spark = SparkSession.builder().appName("covsketch").getOrCreate()) {
            long rows = arguments.length == 0 ? DEFAULT_ROWS : Long.parseLong(arguments[0]);
            System.out.println(fit(spark, rows, new GaussianProcessRegressor()));
        }
    }

    static Outcome fit(SparkSession spark, long rows, GaussianProcessRegressor estimator) {
        long start = System.nanoTime();
        GaussianProcessModel model = estimator.fit(generate(spark, 0, rows));
        double seconds = (System.nanoTime() - start) / 1e9;
        List<Row> predicted = model.transform(generate(spark, rows, TEST_ROWS))
                .select("label", "prediction", "sd")
                .collectAsList();
        return new Outcome(model.fittedRank(), model.logLikelihood(), predicted, seconds);
    }

    /** Each row is a function of its number, so a repeated task makes the same ones. */
    private static Dataset<Row> generate(SparkSession spark, long first, long count) {
        String normal = "sqrt(-2 * ln(" + uniform(3) + ")) * cos(2 * pi() * " + uniform(4) + ")";
        return spark.range(first, first + count)
                .selectExpr(uniform(0) + " as x", uniform(1) + " as y", uniform(2) + " as z", normal + " as e")
                .selectExpr(
                        "array(x, y, z) as features",
                        "sin(12 * x) * cos(9 * y) + sin(8 * y * z) + " + NOISE_SD + " * e as label");
    }

    /** Returns SQL for a number in (0, 1]. */
    private static String uniform(int stream) {
        return "((shiftrightunsigned(xxhash64(id, " + stream + "), 11) + 1) / pow(2, 53))";
    }

    /**
     * What a fit reached.
     *
     * @param predicted the label, the prediction and its standard deviation, for rows that the fit has not seen
     */
    record Outcome(int rank, double logLikelihood, List<Row> predicted, double seconds) {
        double rmse() {
            return Math.sqrt(predicted.stream()
                    .mapToDouble(row -> Math.pow(row.getDouble(0) - row.getDouble(1), 2))
                    .average()
                    .orElseThrow());
        }

        /** Compares to the last bit. */
        boolean hasSameAnswer(Outcome other) {
            return logLikelihood == other.logLikelihood && predicted.equals(other.predicted);
        }

        @Override
        public String toString() {
            return String.format(
                    Locale.ROOT,
                    "Rank %d in %.1f s: log likelihood %s, test RMSE %.4f where the noise alone gives %s",
                    rank,
                    seconds,
                    logLikelihood,
                    rmse(),
                    NOISE_SD);
        }
    }
}
