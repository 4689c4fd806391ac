package org.covsketch.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.covsketch.cli.report.Session;
import org.covsketch.cli.report.Words;
import org.covsketch.cli.table.Batch;
import org.covsketch.cli.table.Batches;
import org.covsketch.cli.table.Schema;
import org.covsketch.gp.FittedModel;
import org.jspecify.annotations.Nullable;

/** Passes a table through a model of any family: writes its answers, and warns of the rows that lack something. */
final class TablePredictor {
    private final Answers answers;
    private final int rowsAtOnce;
    private final Session session;
    private final List<String> columns;
    private final List<Function<AskedRows, List<IntFunction<String>>>> sources = new ArrayList<>();
    private Consumer<Batch> watcher = _ -> {};
    private long withoutNoise;
    private long withoutExposure;

    TablePredictor(FittedModel model, Answers answers, Session session) {
        this(asked -> answers.answer(model, asked), answers, 1, session);
    }

    /** Takes a function that gives and scores those answers, and the fewest rows that are worth a call to it. */
    TablePredictor(
            Function<AskedRows, List<IntFunction<String>>> model, Answers answers, int rowsAtOnce, Session session) {
        this.answers = answers;
        this.rowsAtOnce = rowsAtOnce;
        this.session = session;
        columns = new ArrayList<>(answers.columns());
        sources.add(model);
    }

    /** Shows the rows to a watcher as they are predicted. */
    TablePredictor watch(Consumer<Batch> another) {
        watcher = watcher.andThen(another);
        return this;
    }

    /** Writes these columns too. */
    void add(SlopeColumns slopes) {
        columns.addAll(slopes.names());
        sources.add(slopes::at);
    }

    /** Writes the predictions if there is an output, scores the rows that have a target, and counts all the rows. */
    long predict(Batches batches, @Nullable Path output) {
        long rows = new TableStream(columns, rowsAtOnce, session).run(batches, output, this::answer);
        Schema schema = batches.schema();
        boolean unexposed = schema.exposure() != null && withoutExposure > 0;
        if (unexposed) {
            session.warn("\"%s\" is missing in %s, whose counts are therefore for an exposure of 1, and are not scored"
                    .formatted(schema.exposure(), Words.count(withoutExposure, "predicted row")));
        }
        for (int j = 0; !unexposed && j < schema.targets().size(); j++) {
            if (batches.hasTarget(j) && rows > answers.rows(j)) {
                session.warn("the scores leave out " + Words.count(rows - answers.rows(j), "row") + " with no "
                        + (schema.targets().size() == 1
                                ? "target"
                                : schema.targets().get(j)));
            }
        }
        if (schema.noise() != null && withoutNoise > 0) {
            session.warn("\"%s\" is missing in %s, whose sd therefore has only the noise that all rows share"
                    .formatted(schema.noise(), Words.count(withoutNoise, "predicted row")));
        }
        return rows;
    }

    private List<IntFunction<String>> answer(AskedRows asked) {
        for (Batch batch : asked.batches()) {
            watcher.accept(batch);
            withoutNoise += Arrays.stream(batch.noise()).filter(Double::isNaN).count();
            withoutExposure +=
                    Arrays.stream(batch.exposure()).filter(Double::isNaN).count();
        }
        return sources.stream().flatMap(source -> source.apply(asked).stream()).toList();
    }
}
