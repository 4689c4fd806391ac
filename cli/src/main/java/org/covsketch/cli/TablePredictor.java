package org.covsketch.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.covsketch.cli.flags.DataFlags;
import org.covsketch.cli.report.Scores;
import org.covsketch.cli.report.Session;
import org.covsketch.cli.report.Words;
import org.covsketch.cli.table.Batch;
import org.covsketch.cli.table.Batches;
import org.covsketch.cli.table.PredictionWriter;
import org.covsketch.cli.table.Schema;
import org.covsketch.gp.Prediction;
import org.jspecify.annotations.Nullable;

/** Predicts the targets of a table's rows, and scores those that it has. */
final class TablePredictor {
    static final List<String> COLUMNS = List.of("mean", "sd", "latent_sd", "lower95", "upper95");

    private final Function<double[][], List<Prediction>> model;
    private final TargetNames targets;
    private final int rowsAtOnce;
    private final Schema schema;
    private final Session session;
    private final List<String> columns;
    private Function<AskedRows, List<double[]>> further = _ -> List.of();
    private Consumer<Batch> watcher = _ -> {};
    private long withoutNoise;

    /** Takes a model of one target, and the fewest rows that are worth a call to it. */
    TablePredictor(Function<double[][], Prediction> model, int rowsAtOnce, Schema schema, Session session) {
        this(points -> List.of(model.apply(points)), TargetNames.of(schema, 1), rowsAtOnce, schema, session);
    }

    TablePredictor(
            Function<double[][], List<Prediction>> model,
            TargetNames targets,
            int rowsAtOnce,
            Schema schema,
            Session session) {
        this.model = model;
        this.targets = targets;
        this.rowsAtOnce = rowsAtOnce;
        this.schema = schema;
        this.session = session;
        columns = new ArrayList<>(targets.columns(COLUMNS));
    }

    /** Shows the new rows to a watcher as they are predicted. */
    void watch(Consumer<Batch> newWatcher) {
        watcher = newWatcher;
    }

    /** Writes these columns too, whose values the function gives for some rows. */
    void addColumns(List<String> names, Function<AskedRows, List<double[]>> values) {
        columns.addAll(names);
        further = values;
    }

    void predict(DataFlags.Split split, @Nullable Path output, Scores scores) {
        predict(split, output, List.of(scores));
    }

    /** Predicts and scores the test rows. Without any, it predicts the training rows if there is an output. */
    void predict(DataFlags.Split split, @Nullable Path output, List<Scores> scores) {
        if (split.test() != null) {
            predict(split.test(), output, scores);
        } else if (output != null) {
            watcher = _ -> {};
            try (Batches fitted = split.training().batches()) {
                predict(fitted, output, targets.newScores());
            }
        }
    }

    /** Writes the predictions if there is an output, scores the rows that have a target, and counts all the rows. */
    long predict(Batches batches, @Nullable Path output, List<Scores> scores) {
        long rows = new TableStream(columns, rowsAtOnce, session).run(batches, output, asked -> answer(asked, scores));
        for (int j = 0; isScored() && j < targets.count(); j++) {
            long unscored = rows - scores.get(j).rows();
            if (batches.hasTarget(j) && unscored > 0) {
                session.warn("the scores leave out " + Words.count(unscored, "row") + " with no "
                        + (targets.count() == 1 ? "target" : targets.names().get(j)));
            }
        }
        if (withoutNoise > 0) {
            session.warn("\"%s\" is missing in %s, whose sd therefore has only the noise that all rows share"
                    .formatted(schema.noise(), Words.count(withoutNoise, "predicted row")));
        }
        return rows;
    }

    private List<IntFunction<String>> answer(AskedRows asked, List<Scores> scores) {
        asked.batches().forEach(watcher);
        double[][] points = asked.inputs();
        List<Prediction> predictions = model.apply(points);
        double[] known = knownNoise(asked);
        List<double[]> added = new ArrayList<>();
        for (int j = 0; j < targets.count(); j++) {
            int target = j;
            Prediction own = schema.noise() == null
                    ? predictions.get(j)
                    : predictions.get(j).withRowNoise(known);
            if (isScored()) {
                scores.get(j).add(asked.column(batch -> batch.targets().column(target)), own);
            }
            added.addAll(List.of(own.mean(), own.sd(), own.latentSd(), own.lower95(), own.upper95()));
        }
        added.addAll(further.apply(asked));
        return added.stream().map(PredictionWriter::numbers).toList();
    }

    private double[] knownNoise(AskedRows asked) {
        double[] noise = schema.noise() == null ? new double[0] : asked.column(Batch::noise);
        withoutNoise += Arrays.stream(noise).filter(Double::isNaN).count();
        return Arrays.stream(noise)
                .map(variance -> Double.isNaN(variance) ? 0 : variance)
                .toArray();
    }

    private boolean isScored() {
        return schema.targets().size() == targets.count();
    }
}
