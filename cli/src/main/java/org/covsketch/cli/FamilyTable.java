package org.covsketch.cli;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.covsketch.cli.extent.Extent;
import org.covsketch.cli.report.Report;
import org.covsketch.cli.report.Session;
import org.covsketch.cli.report.Words;
import org.covsketch.cli.table.Batch;
import org.covsketch.cli.table.Batches;
import org.covsketch.cli.table.Schema;
import org.covsketch.gp.FamilyModel;
import org.covsketch.gp.family.Observed;
import org.jspecify.annotations.Nullable;

/** Passes tables through a family's model, and keeps the scores and a sample of the rows for a plot. */
final class FamilyTable {
    private final FamilyModel model;
    private final Schema schema;
    private final Session session;
    private final FamilyAnswers answers;
    private final SeenRows seen = new SeenRows();
    private long withoutExposure;

    FamilyTable(FamilyModel model, Schema schema, Session session) {
        this.model = model;
        this.schema = schema;
        this.session = session;
        answers = FamilyAnswers.of(model, schema);
    }

    FamilyAnswers answers() {
        return answers;
    }

    /** Returns what there is to plot. Its model is the latent one. */
    Scene scene(Extent extent) {
        return new Scene(model.latent(), schema, extent, seen);
    }

    /** Writes the predictions if there is an output, scores the rows that have a target, and counts all the rows. */
    long predict(Batches batches, @Nullable Path output) {
        long rows = new TableStream(answers.columns(), 1, session).run(batches, output, this::answer);
        if (withoutExposure > 0) {
            session.warn("\"%s\" is missing in %s, whose counts are therefore for an exposure of 1, and are not scored"
                    .formatted(schema.exposure(), Words.count(withoutExposure, "predicted row")));
        } else if (batches.hasTarget() && rows > answers.rows()) {
            session.warn("the scores leave out " + Words.count(rows - answers.rows(), "row") + " with no target");
        }
        return rows;
    }

    /** Adds {@code test}. */
    void reportTest(Report report) {
        report.put("test", null);
        if (answers.rows() > 0) {
            answers.report(report, "test", "Test error");
        }
    }

    private List<IntFunction<String>> answer(AskedRows asked) {
        asked.batches().forEach(seen::add);
        double[] targets = asked.column(Batch::target),
                exposure = schema.exposure() == null ? new double[0] : asked.column(Batch::exposure);
        if (model.family().isCount()) {
            long[] lines = asked.batches().stream()
                    .flatMapToLong(batch -> Arrays.stream(batch.lines()))
                    .toArray();
            Observed.checkCounts(
                    Arrays.stream(targets).map(y -> Double.isNaN(y) ? 0 : y).toArray(),
                    row -> "line " + lines[row] + " of the predicted table");
        }
        for (int i = 0; i < exposure.length; i++) {
            if (Double.isNaN(exposure[i])) {
                exposure[i] = 1;
                targets[i] = Double.NaN;
                withoutExposure++;
            }
        }
        return answers.answer(model, asked.inputs(), targets, exposure);
    }
}
