package org.covsketch.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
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

/**
 * Predicts for a table a batch at a time, so that its length takes no memory.
 *
 * @param model predicts at points, one to a row
 * @param rowsAtOnce the fewest rows worth a call to the model
 */
record TablePredictor(Function<double[][], Prediction> model, int rowsAtOnce, Schema schema, Session session) {
    /** Predicts and scores the test rows. Without any, it predicts the training rows if there is an output. */
    void predict(DataFlags.Split split, @Nullable Path output, Scores scores) {
        if (split.test() != null) {
            predict(split.test(), output, scores);
        } else if (output != null) {
            try (Batches fitted = split.training().batches()) {
                predict(fitted, output, new Scores());
            }
        }
    }

    /** Writes the predictions if there is an output, scores the rows that have a target, and counts all the rows. */
    long predict(Batches batches, @Nullable Path output, Scores scores) {
        long rows = 0, withoutNoise = 0, scoredBefore = scores.rows();
        try (PredictionWriter writer = output == null ? null : new PredictionWriter(output, batches.header())) {
            for (List<Batch> group = gather(batches); !group.isEmpty(); group = gather(batches)) {
                Prediction prediction = model.apply(group.stream()
                        .flatMap(batch -> Arrays.stream(batch.inputs().toRows()))
                        .toArray(double[][]::new));
                if (schema.noise() != null) {
                    double[] noise = group.stream()
                            .flatMapToDouble(batch -> Arrays.stream(batch.noise()))
                            .toArray();
                    withoutNoise += Arrays.stream(noise).filter(Double::isNaN).count();
                    prediction = prediction.withRowNoise(Arrays.stream(noise)
                            .map(variance -> Double.isNaN(variance) ? 0 : variance)
                            .toArray());
                }
                rows += deliver(group, prediction, writer, scores);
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

    private List<Batch> gather(Batches batches) {
        List<Batch> group = new ArrayList<>();
        int rows = 0;
        for (Batch batch; rows < rowsAtOnce && (batch = batches.next()) != null; rows += batch.rows()) {
            group.add(batch);
        }
        return group;
    }

    private static int deliver(
            List<Batch> group, Prediction prediction, @Nullable PredictionWriter writer, Scores scores) {
        double[] means = prediction.mean(), sds = prediction.sd(), latentSds = prediction.latentSd();
        int first = 0;
        for (Batch batch : group) {
            int end = first + batch.rows();
            double[] mean = Arrays.copyOfRange(means, first, end), sd = Arrays.copyOfRange(sds, first, end);
            scores.add(batch.target(), mean, sd);
            if (writer != null) {
                writer.write(batch, mean, sd, Arrays.copyOfRange(latentSds, first, end));
            }
            first = end;
        }
        return first;
    }
}
