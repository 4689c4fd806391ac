package org.covsketch.bench.harness;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.covsketch.cli.plot.Figure;
import org.covsketch.cli.plot.ImageFormat;

/** What one suite found: its comparisons, then notes, tables and charts in the order given. */
public final class SuiteReport {
    static final String RATIOS = "ratios.csv";

    private final ResultTable ratios = ResultTable.ofRatios();
    private final List<Supplier<String>> sections = new ArrayList<>();
    private final Map<String, ResultTable> tables = new LinkedHashMap<>();
    private final Map<String, Figure> charts = new LinkedHashMap<>();
    private boolean skipped;
    private boolean headline;

    public void add(Comparison comparison) {
        addDetail(headline ? comparison.in(Section.HEADLINE) : comparison);
    }

    /** Adds a row that stays off the first screen. */
    public void addDetail(Comparison comparison) {
        ratios.row(comparison.cells().toArray());
    }

    void takeHeadline(boolean now) {
        headline = now;
    }

    /** Adds a paragraph of Markdown. */
    public void note(String text) {
        sections.add(() -> text.strip() + "\n");
    }

    /** Adds a table for the caller to fill, which is also stored as {@code name.csv}. */
    public ResultTable table(String name, String title, String... columns) {
        var table = new ResultTable(List.of(columns));
        tables.put(name, table);
        sections.add(() -> "## " + title + "\n\n" + table.markdown());
        return table;
    }

    /** Adds a chart, which is stored as {@code name.png}. */
    public void chart(String name, String title, Figure figure) {
        charts.put(name, figure);
        sections.add(() -> "![" + title + "](" + name + ".png)\n");
    }

    /** Says that nothing could be measured, so that what is stored for the suite stays. */
    public void skip(String reason) {
        if (!skipped) {
            note("Skipped: " + reason);
        }
        skipped = true;
    }

    boolean isSkipped() {
        return skipped;
    }

    public ResultTable ratios() {
        return ratios;
    }

    String markdown() {
        return (ratios.rows().isEmpty() ? "" : ratios.forReading().markdown() + "\n") + details();
    }

    /** Returns the notes, tables and charts. */
    String details() {
        return String.join("\n", sections.stream().map(Supplier::get).toList());
    }

    void writeFiles(Path folder) throws IOException {
        ratios.writeCsv(folder.resolve(RATIOS));
        for (var table : tables.entrySet()) {
            table.getValue().writeCsv(folder.resolve(table.getKey() + ".csv"));
        }
        for (var chart : charts.entrySet()) {
            try (OutputStream out = Files.newOutputStream(folder.resolve(chart.getKey() + ".png"))) {
                chart.getValue().write(out, ImageFormat.PNG);
            }
        }
    }
}
