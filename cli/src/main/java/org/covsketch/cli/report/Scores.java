package org.covsketch.cli.report;

import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;
import org.covsketch.gp.Prediction;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Seeds;
import org.jspecify.annotations.Nullable;

/** How well predictions match held-out targets, in the targets' units. Its memory does not grow with the rows. */
public final class Scores {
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

    /** Scores predictions of new observations. A target of NaN is missing, and its row is skipped. */
    public Scores add(double[] targets, Prediction prediction) {
        return add(
                targets,
                prediction.mean(),
                prediction.sd(),
                prediction.lower95(),
                prediction.upper95(),
                prediction.logDensity(targets));
    }

    /** Does the same for predictions of any law. */
    public Scores add(
            double[] targets, double[] mean, double[] sd, double[] lower, double[] upper, double[] logDensity) {
        for (int i = 0; i < targets.length; i++) {
            if (!Double.isNaN(targets[i])) {
                add(targets[i], mean[i]);
                covered += lower[i] <= targets[i] && targets[i] <= upper[i] ? 1 : 0;
                negativeLogDensity -= logDensity[i];
                keep(targets[i], mean[i], sd[i], lower[i], upper[i]);
            }
        }
        return this;
    }

    public long rows() {
        return rows;
    }

    /** Returns a uniform sample of the rows for a plot, with the columns target, mean, sd, lower95 and upper95. */
    public Matrix sample() {
        return Matrix.ofRows(sample.toArray(double[][]::new));
    }

    /** Returns the scores by their JSON keys, or null if no row was scored. */
    public @Nullable Report values() {
        return rows == 0
                ? null
                : new Report()
                        .put("rows", rows)
                        .put("rmse", rmse())
                        .put("mae", absoluteError / rows)
                        .put("smse", squaredError / targetSquares)
                        .put("nlpd", negativeLogDensity / rows)
                        .put("coverage95", (double) covered / rows);
    }

    public String errors() {
        return "%s: RMSE %s, MAE %s, SMSE %s, NLPD %s"
                .formatted(
                        Words.count(rows, "row"),
                        Words.number(rmse()),
                        Words.number(absoluteError / rows),
                        Words.number(squaredError / targetSquares),
                        Words.number(negativeLogDensity / rows));
    }

    public String coverage() {
        return Words.rough(100.0 * covered / rows) + "% of them lie in their 95% intervals";
    }

    private double rmse() {
        return Math.sqrt(squaredError / rows);
    }

    private void add(double target, double mean) {
        double error = target - mean;
        rows++;
        squaredError += error * error;
        absoluteError += Math.abs(error);
        // Welford's update keeps the variance of targets that lie far from 0.
        double step = target - targetMean;
        targetMean += step / rows;
        targetSquares += step * (target - targetMean);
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
