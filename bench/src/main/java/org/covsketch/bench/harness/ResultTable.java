package org.covsketch.bench.harness;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.covsketch.support.Check;

/** Rows under a header, written as Markdown or CSV. */
public final class ResultTable {
    private final List<List<String>> lines = new ArrayList<>();

    ResultTable(List<String> header) {
        lines.add(header);
    }

    /** Returns an empty table of comparisons. */
    public static ResultTable ofRatios() {
        return new ResultTable(Comparison.COLUMNS);
    }

    static ResultTable read(Path file) throws IOException {
        try (CsvReader<CsvRecord> reader = CsvReader.builder().ofCsvRecord(file)) {
            List<List<String>> lines = reader.stream().map(CsvRecord::getFields).toList();
            var table = new ResultTable(lines.getFirst());
            table.lines.addAll(lines.subList(1, lines.size()));
            return table;
        }
    }

    /** Adds a row. A double is rounded to four digits, and NaN is left empty. */
    public void row(Object... cells) {
        Check.that(cells.length == lines.getFirst().size(), "%s cells do not fit %s", cells.length, lines.getFirst());
        lines.add(Arrays.stream(cells)
                .map(cell -> cell instanceof Double value ? number(value) : cell.toString())
                .toList());
    }

    /** Returns the rows with a given value in one column. */
    ResultTable where(String column, String value) {
        var chosen = new ResultTable(lines.getFirst());
        int at = lines.getFirst().indexOf(column);
        rows().stream().filter(row -> row.get(at).equals(value)).forEach(chosen.lines::add);
        return chosen;
    }

    List<String> column(String name) {
        int at = lines.getFirst().indexOf(name);
        return rows().stream().map(row -> row.get(at)).toList();
    }

    /** Returns comparisons as people read them: the spread beside the ratio, and no column that is empty. */
    public ResultTable forReading() {
        List<String> shown = Stream.of(
                        "benchmark",
                        "peer",
                        "ratio",
                        "spread",
                        "target",
                        "met",
                        "ours",
                        "theirs",
                        "unit",
                        "threads",
                        "share of peak")
                .filter(name -> column(name).stream().anyMatch(cell -> !cell.isEmpty()))
                .toList();
        var table = new ResultTable(shown);
        rows().forEach(row -> table.lines.add(shown.stream()
                .map(name -> row.get(lines.getFirst().indexOf(name)))
                .toList()));
        return table;
    }

    public void addAll(ResultTable other) {
        lines.addAll(other.rows());
    }

    List<List<String>> rows() {
        return lines.subList(1, lines.size());
    }

    public void writeCsv(Path file) throws IOException {
        try (CsvWriter writer =
                CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(file)) {
            lines.forEach(writer::writeRecord);
        }
    }

    /** Returns Markdown with its columns lined up, which reads well in a terminal too. Without columns it is empty. */
    public String markdown() {
        if (lines.getFirst().isEmpty()) {
            return "";
        }
        int[] widths = new int[lines.getFirst().size()];
        Arrays.setAll(
                widths,
                j -> lines.stream().mapToInt(line -> line.get(j).length()).reduce(3, Math::max));
        List<List<String>> ruled = new ArrayList<>(lines);
        ruled.add(1, Arrays.stream(widths).mapToObj("-"::repeat).toList());
        var text = new StringBuilder();
        for (List<String> line : ruled) {
            for (int j = 0; j < widths.length; j++) {
                text.append("| ")
                        .append(line.get(j).replace("|", "\\|"))
                        .repeat(' ', widths[j] - line.get(j).length() + 1);
            }
            text.append("|\n");
        }
        return text.toString();
    }

    static String number(double value) {
        if (!Double.isFinite(value)) {
            return Double.isNaN(value) ? "" : Double.toString(value);
        }
        BigDecimal rounded = new BigDecimal(value, new MathContext(4)).stripTrailingZeros();
        boolean plain = value == 0 || (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e9);
        return plain ? rounded.toPlainString() : String.format(Locale.ROOT, "%.3e", value);
    }
}
