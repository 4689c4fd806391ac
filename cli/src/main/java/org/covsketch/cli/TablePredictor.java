package org.covsketch.cli;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Function;
import org.covsketch.cli.report.Scores;
import org.covsketch.cli.report.Session;
import org.covsketch.cli.report.Words;
import org.covsketch.cli.table.Batch;
import org.covsketch.cli.table.Batches;
import org.covsketch.cli.table.PredictionWriter;
import org.covsketch.cli.table.Schema;
import org.covsketch.gp.Prediction;
import org.jspecify.annotations.Nullable;

/**
 * Predicts for a table a batch at a time, so that its length takes no memory.
 *
 * @param model predicts at points, one to a row
 */
record TablePredictor(Function<double[][], Prediction> model, Schema schema, Session session) {
    /** Writes the predictions if there is an output, scores the rows that have a target, and counts all the rows. */
    long predict(Batches batches, @Nullable Path output, Scores scores) {
        long rows = 0, withoutNoise = 0, scoredBefore = scores.rows();
        try (PredictionWriter writer = output == null ? null : new PredictionWriter(output, batches.header())) {
            for (Batch batch = batches.next(); batch != null; batch = batches.next()) {
                Prediction prediction = model.apply(batch.inputs().toRows());
                if (schema.noise() != null) {
                    withoutNoise +=
                            Arrays.stream(batch.noise()).filter(Double::isNaN).count();
                    prediction = prediction.withRowNoise(Arrays.stream(batch.noise())
                            .map(variance -> Double.isNaN(variance) ? 0 : variance)
                            .toArray());
                }
                double[] mean = prediction.mean(), sd = prediction.sd();
                scores.add(batch.targets(), mean, sd);
                if (writer != null) {
                    writer.write(batch, mean, sd, prediction.latentSd());
                }
                rows += batch.rows();
                session.progress().reached(rows);
            }
            if (writer != null) {
                writer.commit();
            }
        }
        session.progress().reached(0);
        long unscored = rows - (scores.rows() - scoredBefore);
        if (batches.hasTarget() && unscored > 0) {
            session.warn("the scores leave out " + Words.count(unscored, "row") + " with no target");
        }
        if (withoutNoise > 0) {
            session.warn("\"%s\" is missing in %s, whose sd therefore has only the noise that all rows share"
                    .formatted(schema.noise(), Words.count(withoutNoise, "predicted row")));
        }
        return rows;
    }
}
