package org.covsketch.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.covsketch.cli.report.Session;
import org.covsketch.cli.table.Batch;
import org.covsketch.cli.table.Batches;
import org.covsketch.cli.table.PredictionWriter;
import org.jspecify.annotations.Nullable;

/**
 * Passes a table through a model a few batches at a time, so that its length takes no memory.
 *
 * @param columns the names of the columns that the answers add
 * @param rowsAtOnce the fewest rows worth a call to the model
 */
record TableStream(List<String> columns, int rowsAtOnce, Session session) {
    /** Writes the rows with their answers if there is an output, and counts them. An answer is a list of columns. */
    long run(Batches batches, @Nullable Path output, Function<AskedRows, List<IntFunction<String>>> answer) {
        long rows = 0;
        try (PredictionWriter writer =
                output == null ? null : new PredictionWriter(output, batches.header(), columns)) {
            for (AskedRows asked = gather(batches); asked.size() > 0; asked = gather(batches)) {
                List<IntFunction<String>> added = answer.apply(asked);
                if (writer != null) {
                    writer.write(asked.batches(), added);
                }
                rows += asked.size();
                session.progress().reached(rows);
            }
            if (writer != null) {
                writer.commit();
            }
        }
        session.progress().reached(0);
        return rows;
    }

    private AskedRows gather(Batches batches) {
        List<Batch> group = new ArrayList<>();
        long rows = 0;
        for (Batch batch; rows < rowsAtOnce && (batch = batches.next()) != null; rows += batch.rows()) {
            group.add(batch);
        }
        return new AskedRows(group);
    }
}
