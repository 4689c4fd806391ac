package org.covsketch.cli.report;

import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Seeds;

/** How well predictions match held-out targets, in the targets' units. Its memory does not grow with the rows. */
public final class Scores {
    private static final double NORMAL_QUANTILE_975 = 1.959963984540054;
    private static final int MOST_SAMPLED = 20_000;

    private final List<double[]> sample = new ArrayList<>();
    private final RandomGenerator random = Seeds.stream(0, "scores");
    private long rows;
    private long covered;
    private double squaredError;
    private double absoluteError;
    private double negativeLogDensity;
    private double targetMean;
    private double targetSquares;

    /** Scores normal predictions of new observations. A target of NaN is missing, and its row is skipped. */
    public void add(double[] targets, double[] mean, double[] sd) {
        for (int i = 0; i < targets.length; i++) {
            if (!Double.isNaN(targets[i])) {
                add(targets[i], mean[i], sd[i]);
            }
        }
    }

    public long rows() {
        return rows;
    }

    /** Returns a uniform sample of the rows for a plot, with the columns target, mean and sd. */
    public Matrix sample() {
        return Matrix.ofRows(sample.toArray(double[][]::new));
    }

    /** Adds {@code test}, if any row was scored. */
    public void report(Report report) {
        if (rows == 0) {
            return;
        }
        double rmse = Math.sqrt(squaredError / rows), mae = absoluteError / rows, smse = squaredError / targetSquares;
        double nlpd = negativeLogDensity / rows, coverage = (double) covered / rows;
        report.put("test.rows", rows)
                .put("test.rmse", rmse)
                .put("test.mae", mae)
                .put("test.smse", smse)
                .put("test.nlpd", nlpd)
                .put("test.coverage95", coverage)
                .line(
                        "Test error",
                        "%s: RMSE %s, MAE %s, SMSE %s, NLPD %s"
                                .formatted(
                                        Words.count(rows, "row"),
                                        Words.number(rmse),
                                        Words.number(mae),
                                        Words.number(smse),
                                        Words.number(nlpd)))
                .line("Coverage", Words.rough(100 * coverage) + "% of them lie in their 95% intervals");
    }

    private void add(double target, double mean, double sd) {
        double error = target - mean, z = error / sd;
        rows++;
        covered += Math.abs(error) <= NORMAL_QUANTILE_975 * sd ? 1 : 0;
        squaredError += error * error;
        absoluteError += Math.abs(error);
        negativeLogDensity += (z * z + Math.log(2 * Math.PI)) / 2 + Math.log(sd);
        // Welford's update keeps the variance of targets that lie far from 0.
        double step = target - targetMean;
        targetMean += step / rows;
        targetSquares += step * (target - targetMean);
        keep(target, mean, sd);
    }

    /** Reservoir sampling. */
    private void keep(double... row) {
        if (rows <= MOST_SAMPLED) {
            sample.add(row);
            return;
        }
        long place = random.nextLong(rows);
        if (place < MOST_SAMPLED) {
            sample.set((int) place, row);
        }
    }
}
