package org.covsketch.cli;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.covsketch.cli.plot.Axis;
import org.covsketch.cli.plot.Figure;
import org.covsketch.cli.plot.Plots;
import org.covsketch.cli.report.Report;
import org.covsketch.cli.report.Scores;
import org.covsketch.cli.report.Words;
import org.covsketch.cli.table.PredictionWriter;
import org.covsketch.gp.Family;
import org.covsketch.gp.FamilyModel;
import org.covsketch.gp.FamilyPrediction;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Seeds;

/** The mean, sd and interval of a count or of an observation with heavy tails, scored as a regression is, and counts by deviance too. */
final class NumberAnswers implements FamilyAnswers {
    private static final int LEVELS = 50;

    private final boolean counts;
    private final Scores scores = new Scores();
    private final RandomGenerator random = Seeds.stream(0, "calibration");
    private double deviance;

    /** For each level of a central interval, the rows that it holds and the level before it does not. */
    private final long[] firstHeld = new long[LEVELS + 1];

    NumberAnswers(Family.Kind family) {
        counts = family.isCount();
    }

    @Override
    public List<String> columns() {
        return TablePredictor.COLUMNS;
    }

    @Override
    public List<IntFunction<String>> answer(FamilyModel model, double[][] points, double[] targets, double[] exposure) {
        FamilyPrediction prediction = exposure.length == 0
                ? model.predict(points)
                : model.predict(points).withExposure(exposure);
        double[] mean = prediction.mean(),
                sd = prediction.sd(),
                lower = prediction.lower95(),
                upper = prediction.upper95();
        if (!Arrays.stream(targets).allMatch(Double::isNaN)) {
            double[] known =
                    Arrays.stream(targets).map(y -> Double.isNaN(y) ? 0 : y).toArray();
            double[] logDensity = prediction.logDensity(known), atMost = prediction.probabilityAtMost(known);
            scores.add(targets, mean, sd, lower, upper, logDensity);
            IntStream.range(0, targets.length)
                    .filter(i -> !Double.isNaN(targets[i]))
                    .forEach(i -> score(targets[i], mean[i], logDensity[i], atMost[i]));
        }
        return Stream.of(mean, sd, prediction.latentSd(), lower, upper)
                .map(PredictionWriter::numbers)
                .toList();
    }

    @Override
    public long rows() {
        return scores.rows();
    }

    @Override
    public void report(Report report, String key, String label) {
        report.put(key, scores.values()).line(label, scores.errors());
        if (counts) {
            report.put(key + ".deviance", deviance / rows())
                    .line("", "mean Poisson deviance " + Words.number(deviance / rows()));
        }
        report.line("Coverage", scores.coverage());
    }

    @Override
    public Figure calibration(String target) {
        long[] held = firstHeld.clone();
        Arrays.parallelPrefix(held, Long::sum);
        Matrix sample = scores.sample();
        return Plots.agreement(
                target,
                sample.column(0),
                sample.column(1),
                new Axis("level", 0, 100, LEVELS + 1).values(),
                Arrays.stream(held).mapToDouble(count -> 100.0 * count / rows()).toArray());
    }

    private void score(double y, double mean, double logDensity, double atMost) {
        // A count takes a random place within its own step of the distribution function, so that right ones are
        // uniform.
        double place = counts ? atMost - random.nextDouble() * Math.exp(logDensity) : atMost;
        firstHeld[Math.clamp((long) Math.ceil(LEVELS * Math.abs(2 * place - 1)), 1, LEVELS)]++;
        deviance += counts ? 2 * ((y > 0 ? y * Math.log(y / mean) : 0) - y + mean) : 0;
    }
}
