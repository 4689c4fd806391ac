package org.covsketch.cli.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.covsketch.cli.output.OutputFile;

/** Writes a table's rows as CSV with their predictions. Nothing replaces the output until {@link #commit}. */
public final class PredictionWriter implements AutoCloseable {
    private static final List<String> ADDED = List.of("mean", "sd", "latent_sd", "lower95", "upper95");
    private static final double NORMAL_QUANTILE_975 = 1.959963984540054;

    private final OutputFile output;
    private final CsvWriter csv;

    /** Starts an output, {@code -} being standard output, for a table with the given {@link Batches#header}. */
    public PredictionWriter(Path path, List<String> header) {
        output = OutputFile.open(path);
        csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(output.stream(), UTF_8);
        output.append(_ -> csv.writeRecord(Stream.concat(header.stream().map(PredictionWriter::inert), ADDED.stream())
                .toList()));
    }

    /** Writes a batch, given for each row the mean and the standard deviations with and without noise. */
    public void write(Batch batch, double[] mean, double[] sd, double[] latentSd) {
        output.append(_ -> {
            List<String> cells = new ArrayList<>();
            for (int i = 0; i < batch.rows(); i++) {
                cells.clear();
                batch.cells(i).forEach(cell -> cells.add(inert(cell)));
                double reach = NORMAL_QUANTILE_975 * sd[i];
                for (double value : new double[] {mean[i], sd[i], latentSd[i], mean[i] - reach, mean[i] + reach}) {
                    cells.add(Double.toString(value));
                }
                csv.writeRecord(cells);
            }
        });
    }

    /** Finishes the output and moves it into place. */
    public void commit() {
        output.append(_ -> csv.flush());
        output.commit();
    }

    @Override
    public void close() {
        output.close();
    }

    /** Puts an apostrophe before text that a spreadsheet would run as a formula. */
    public static String inert(String cell) {
        boolean formula = !cell.isEmpty() && "=+-@".indexOf(cell.charAt(0)) >= 0 && !Numbers.isNumber(cell);
        return formula ? "'" + cell : cell;
    }
}
