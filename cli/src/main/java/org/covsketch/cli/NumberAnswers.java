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
import org.covsketch.cli.table.Batch;
import org.covsketch.cli.table.PredictionWriter;
import org.covsketch.gp.FamilyModel;
import org.covsketch.gp.FamilyPrediction;
import org.covsketch.gp.FittedModel;
import org.covsketch.gp.family.Observed;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Seeds;
import org.jspecify.annotations.Nullable;

/** The mean, sd and interval of a count or of an observation with heavy tails, scored as a regression is, and counts by deviance too. */
final class NumberAnswers implements Answers {
    private static final int LEVELS = 50;

    private final boolean counts;
    private final boolean exposed;
    private final Scores scores = new Scores();
    private final RandomGenerator random = Seeds.stream(0, "calibration");
    private double deviance;

    /** For each level of a central interval, the rows that it holds and the level before it does not. */
    private final long[] firstHeld = new long[LEVELS + 1];

    NumberAnswers(boolean counts, boolean exposed) {
        this.counts = counts;
        this.exposed = exposed;
    }

    @Override
    public List<String> columns() {
        return MOMENTS;
    }

    @Override
    public List<IntFunction<String>> answer(FittedModel model, AskedRows asked) {
        double[] targets = scorable(asked);
        FamilyPrediction unit = ((FamilyModel) model).predict(asked.inputs()),
                prediction = exposed ? unit.withExposure(asked.column(Batch::exposure, 1)) : unit;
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
    public long rows(int target) {
        return scores.rows();
    }

    @Override
    public @Nullable Report values(int target) {
        Report values = scores.values();
        return values != null && counts ? values.put("deviance", deviance / scores.rows()) : values;
    }

    @Override
    public void describe(Report report, String label) {
        if (scores.rows() > 0) {
            report.line(label, scores.errors());
            if (counts) {
                report.line("", "mean Poisson deviance " + Words.number(deviance / scores.rows()));
            }
            report.line("Coverage", scores.coverage());
        }
    }

    @Override
    public Figure calibration(String target) {
        long[] held = firstHeld.clone();
        Arrays.parallelPrefix(held, Long::sum);
        Matrix all = scores.sample();
        // Outliers, which Student's family lets be, must not set the scale.
        Axis band = Axis.spanning("", all.columnRange(3, 2).copy().data(), 2);
        Matrix sample = all.selectRows(IntStream.range(0, all.rows())
                .filter(i -> counts || band.isNear(all.get(i, 0)))
                .toArray());
        return Plots.agreement(
                target + (sample.rows() < all.rows() ? ", without outliers" : ""),
                sample.column(0),
                sample.column(1),
                new Axis("level", 0, 100, LEVELS + 1).values(),
                Arrays.stream(held)
                        .mapToDouble(count -> 100.0 * count / scores.rows())
                        .toArray());
    }

    /** Returns the targets, without those whose exposure is unknown. */
    private double[] scorable(AskedRows asked) {
        double[] targets = asked.target(0), exposure = asked.column(Batch::exposure, exposed ? Double.NaN : 1);
        if (counts) {
            long[] lines = asked.batches().stream()
                    .flatMapToLong(batch -> Arrays.stream(batch.lines()))
                    .toArray();
            Observed.checkCounts(
                    Arrays.stream(targets).map(y -> Double.isNaN(y) ? 0 : y).toArray(),
                    row -> "line " + lines[row] + " of the predicted table");
        }
        Arrays.setAll(targets, i -> Double.isNaN(exposure[i]) ? Double.NaN : targets[i]);
        return targets;
    }

    private void score(double y, double mean, double logDensity, double atMost) {
        // A count takes a random place within its own step of the distribution function, so that right ones are
        // uniform.
        double place = counts ? atMost - random.nextDouble() * Math.exp(logDensity) : atMost;
        firstHeld[Math.clamp((long) Math.ceil(LEVELS * Math.abs(2 * place - 1)), 1, LEVELS)]++;
        deviance += counts ? 2 * ((y > 0 ? y * Math.log(y / mean) : 0) - y + mean) : 0;
    }
}
