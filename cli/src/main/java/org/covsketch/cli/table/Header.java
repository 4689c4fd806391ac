package org.covsketch.cli.table;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.covsketch.cli.formats.Declared;
import org.covsketch.cli.table.Sample.Line;
import org.jspecify.annotations.Nullable;

/**
 * Where a table starts, and what its columns are called.
 *
 * @param names the names as written, some perhaps empty; null if the table has no header
 * @param firstLine the line after the header, or the first line of data
 * @param declared each column's type, if the format has types
 */
record Header(@Nullable List<String> names, long firstLine, List<Declared> declared) {
    Header(@Nullable List<String> names, long firstLine) {
        this(names, firstLine, List.of());
    }

    /** Returns the header on a line of the sample. */
    static Header at(Line line, Sample sample) {
        List<String> names = new ArrayList<>(namesOn(line, sample));
        List<Line> data = sample.lines().stream()
                .filter(row -> row.number() > line.number())
                .toList();
        // R writes no header cell above its row names.
        if (names.size() > 1 && names.size() + 1 == sample.width() && hasRowNames(data, names.size())) {
            names.addFirst("");
        }
        long breaks = names.stream()
                .mapToLong(name -> Math.max(0, name.lines().count() - 1))
                .sum();
        return new Header(
                names,
                data.isEmpty() ? line.number() + breaks + 1 : data.getFirst().number());
    }

    private static boolean hasRowNames(List<Line> data, int lastColumn) {
        return data.stream().anyMatch(row -> !row.cell(lastColumn).isEmpty())
                && IntStream.range(0, data.size())
                        .allMatch(i -> data.get(i).cell(0).equals(String.valueOf(i + 1)));
    }

    /** Drops the comment sign that NumPy writes before a header. */
    static List<String> namesOn(Line line, Sample sample) {
        List<String> names = new ArrayList<>(line.cells());
        if (line.cell(0).startsWith("# ")) {
            names.set(0, line.cell(0).substring(2).strip());
        } else if (line.cell(0).equals("#") && names.size() > sample.width()) {
            names.removeFirst();
        }
        return names;
    }
}
