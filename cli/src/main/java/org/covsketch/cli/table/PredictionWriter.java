package org.covsketch.cli.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.covsketch.cli.output.Delimiter;
import org.covsketch.cli.output.OutputFile;

/** Writes a table's rows with further columns, as CSV or TSV. Nothing replaces the output until {@link #commit}. */
public final class PredictionWriter implements AutoCloseable {
    private final OutputFile output;
    private final CsvWriter csv;

    /** Starts an output, {@code -} being standard output, for a table with the given {@link Batches#header}. */
    public PredictionWriter(Path path, List<String> header, List<String> added) {
        output = OutputFile.open(path);
        csv = CsvWriter.builder()
                .fieldSeparator(Delimiter.of(path))
                .lineDelimiter(LineDelimiter.LF)
                .build(output.stream(), UTF_8);
        output.append(_ -> csv.writeRecord(Stream.concat(header.stream(), added.stream())
                .map(PredictionWriter::inert)
                .toList()));
    }

    /** Writes the rows of some batches. Each added column gives its cell for a row, counted through them all. */
    public void write(List<Batch> batches, List<IntFunction<String>> added) {
        output.append(_ -> {
            List<String> cells = new ArrayList<>();
            int row = 0;
            for (Batch batch : batches) {
                for (int i = 0; i < batch.rows(); i++, row++) {
                    cells.clear();
                    batch.cells(i).forEach(cell -> cells.add(inert(cell)));
                    for (IntFunction<String> column : added) {
                        cells.add(column.apply(row));
                    }
                    csv.writeRecord(cells);
                }
            }
        });
    }

    /** Returns the added column that holds these numbers. */
    public static IntFunction<String> numbers(double[] values) {
        return row -> Double.toString(values[row]);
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
