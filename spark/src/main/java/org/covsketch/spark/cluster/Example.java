package org.covsketch.spark.cluster;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.covsketch.spark.GaussianProcessModel;
import org.covsketch.spark.GaussianProcessRegressor;

/** A fit of generated rows, with three inputs and noise of standard deviation 0.1. It runs under {@code spark-submit} as it is. */
public final class Example {
    static final long DEFAULT_ROWS = 1_000_000;

    private Example() {}

    /** Takes the number of rows, and prints what the fit reached. */
    public static void main(String[] arguments) throws IOException {
        try (SparkSession spark = SparkSession.builder().appName("covsketch").getOrCreate()) {
            long rows = arguments.length == 0 ? DEFAULT_ROWS : Long.parseLong(arguments[0]);
            System.out.println(fit(Workload.generated(spark, rows), new GaussianProcessRegressor()));
        }
    }

    static Outcome fit(Workload rows, GaussianProcessRegressor estimator) {
        long start = System.nanoTime();
        GaussianProcessModel model = estimator.fit(rows.training());
        double seconds = (System.nanoTime() - start) / 1e9;
        List<Row> predicted =
                model.transform(rows.test()).select("label", "prediction", "sd").collectAsList();
        return new Outcome(
                model.fittedRank(), model.logLikelihood(), model.summary().totalIterations(), predicted, seconds);
    }

    /**
     * What a fit reached.
     *
     * @param evaluations of the likelihood of all the rows
     * @param predicted the label, the prediction and its standard deviation, for rows that the fit has not seen
     */
    record Outcome(int rank, double logLikelihood, int evaluations, List<Row> predicted, double seconds) {
        double rmse() {
            return Math.sqrt(predicted.stream()
                    .mapToDouble(row -> Math.pow(row.getDouble(0) - row.getDouble(1), 2))
                    .average()
                    .orElseThrow());
        }

        /** Returns the share of the labels that are inside their 95% intervals. */
        double coverage() {
            return predicted.stream()
                    .mapToDouble(
                            row -> Math.abs(row.getDouble(0) - row.getDouble(1)) <= 1.959964 * row.getDouble(2) ? 1 : 0)
                    .average()
                    .orElseThrow();
        }

        /** Compares to the last bit. */
        boolean hasSameAnswer(Outcome other) {
            return logLikelihood == other.logLikelihood && predicted.equals(other.predicted);
        }

        @Override
        public String toString() {
            return String.format(
                    Locale.ROOT,
                    "Rank %d in %.1f s: log likelihood %s, test RMSE %.4f, with %.1f%% inside the 95%% intervals",
                    rank,
                    seconds,
                    logLikelihood,
                    rmse(),
                    100 * coverage());
        }
    }
}
