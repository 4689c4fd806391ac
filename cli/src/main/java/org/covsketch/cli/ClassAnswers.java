package org.covsketch.cli;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.covsketch.cli.plot.Chart;
import org.covsketch.cli.plot.Figure;
import org.covsketch.cli.report.Report;
import org.covsketch.cli.report.Words;
import org.covsketch.cli.table.PredictionWriter;
import org.covsketch.cli.table.Schema;
import org.covsketch.gp.FamilyModel;
import org.covsketch.gp.FittedModel;
import org.covsketch.support.Check;
import org.covsketch.support.Pick;
import org.jspecify.annotations.Nullable;

/** The likeliest class and the probability of each, scored by accuracy and log loss. */
final class ClassAnswers implements Answers {
    /** A class that had no training row has no probability, which the log loss takes for this. */
    private static final double LEAST_PROBABILITY = 1e-15;

    private static final int BINS = 10;

    private final List<String> labels;
    private long rows;
    private long correct;
    private double loss;

    /** For each band of probability: how many fell in it, their sum, and how many came true. */
    private final double[] stated = new double[BINS], promised = new double[BINS], kept = new double[BINS];

    ClassAnswers(List<String> labels) {
        this.labels = labels;
    }

    /** Returns the labels of the classes, which for a model that the library saved are their numbers. */
    static List<String> labels(FamilyModel model, Schema schema) {
        if (schema.classes().isEmpty()) {
            return IntStream.range(0, model.classes())
                    .mapToObj(Integer::toString)
                    .toList();
        }
        Check.that(
                schema.classes().size() >= model.classes(),
                "the model has %s classes, but its schema has %s",
                model.classes(),
                schema.classes().size());
        return schema.classes();
    }

    @Override
    public List<String> columns() {
        return Stream.concat(Stream.of("predicted_class"), labels.stream().map(label -> "p_" + label))
                .toList();
    }

    @Override
    public List<IntFunction<String>> answer(FittedModel model, AskedRows asked) {
        double[] targets = asked.target(0);
        double[][] probabilities = Arrays.stream(((FamilyModel) model).probabilities(asked.inputs()))
                .map(row -> Arrays.copyOf(row, labels.size()))
                .toArray(double[][]::new);
        for (int i = 0; i < targets.length; i++) {
            if (!Double.isNaN(targets[i])) {
                score(probabilities[i], (int) targets[i]);
            }
        }
        List<IntFunction<String>> columns = new ArrayList<>();
        columns.add(row -> PredictionWriter.inert(labels.get(likeliest(probabilities[row]))));
        IntStream.range(0, labels.size()).forEach(c -> columns.add(row -> Double.toString(probabilities[row][c])));
        return columns;
    }

    @Override
    public long rows(int target) {
        return rows;
    }

    @Override
    public @Nullable Report values(int target) {
        return rows == 0
                ? null
                : new Report()
                        .put("rows", rows)
                        .put("accuracy", (double) correct / rows)
                        .put("logLoss", loss / rows);
    }

    @Override
    public void describe(Report report, String label) {
        if (rows > 0) {
            report.line(
                    label,
                    "%s: accuracy %s, log loss %s"
                            .formatted(
                                    Words.count(rows, "row"),
                                    Words.number((double) correct / rows),
                                    Words.number(loss / rows)));
        }
    }

    @Override
    public Figure calibration(String target) {
        int[] used = IntStream.range(0, BINS).filter(bin -> stated[bin] > 0).toArray();
        double[]
                predicted =
                        Arrays.stream(used)
                                .mapToDouble(bin -> promised[bin] / stated[bin])
                                .toArray(),
                ends = {0, 1};
        String axis = labels.size() == 2
                ? "predicted probability of " + labels.getLast()
                : "predicted probability of a class";
        return Figure.of(
                new Chart("Calibration of " + target, axis, "share that came true (dashed is perfect)")
                        .line(
                                "",
                                predicted,
                                Arrays.stream(used)
                                        .mapToDouble(bin -> kept[bin] / stated[bin])
                                        .toArray())
                        .reference("", ends, ends),
                new Chart("Number of predictions by probability", axis, "predictions")
                        .logY()
                        .line("", predicted, Pick.at(stated, used)));
    }

    private void score(double[] probabilities, int actual) {
        rows++;
        correct += likeliest(probabilities) == actual ? 1 : 0;
        loss -= Math.log(probabilities[actual] == 0 ? LEAST_PROBABILITY : probabilities[actual]);
        // Of two classes, the first only mirrors the second.
        for (int c = labels.size() == 2 ? 1 : 0; c < probabilities.length; c++) {
            int bin = Math.min(BINS - 1, (int) (BINS * probabilities[c]));
            stated[bin]++;
            promised[bin] += probabilities[c];
            kept[bin] += c == actual ? 1 : 0;
        }
    }

    private static int likeliest(double[] probabilities) {
        return IntStream.range(0, probabilities.length)
                .reduce(0, (best, c) -> probabilities[c] > probabilities[best] ? c : best);
    }
}
