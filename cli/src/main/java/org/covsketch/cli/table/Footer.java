package org.covsketch.cli.table;

import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.covsketch.cli.table.Sample.Line;

/** Finds the totals and notes below a table's last row of data. */
final class Footer {
    private static final int MOST_ROWS = 30;
    private static final Pattern TOTAL =
            Pattern.compile("(?iu)((grand )?totals?|totale|sum|summe|gesamt|итого|合计|合計):?");
    private static final Pattern STATISTIC = Pattern.compile("(?i)(average|mean|median|count|min|max|sd|std)\\.?:?");

    private final Source source;
    private final Rows.Origin origin;
    private final int width;
    private final Set<String> categories;

    /** Only the first suspect row is examined: if data follow it, then rows like it are data too. */
    private boolean examined;

    private long firstLine = Long.MAX_VALUE;

    /** Takes the categories that a model knows, whose rows are data whatever they look like. */
    Footer(Source source, Rows.Origin origin, int width, Set<String> categories) {
        this.source = source;
        this.origin = origin;
        this.width = width;
        this.categories = categories;
    }

    /** Whether the data ended before this row. */
    boolean contains(Row row) {
        if (!examined && mayStart(row)) {
            examined = true;
            if (reachesTheEnd(row.line())) {
                firstLine = row.line();
                source.warn("skipped line %s and what follows it, as %s below the table: %s"
                        .formatted(firstLine, isLabelled(row, TOTAL) ? "totals" : "notes", Text.quote(label(row))));
            }
        }
        return row.line() >= firstLine;
    }

    /** The first character spares a row that starts with a number a closer look. */
    boolean mayStart(Row row) {
        return (row.chars()[0] > '9' || row.chars()[0] == '*')
                && width > 1
                && (isLabelled(row, TOTAL) || isNote(row))
                && !categories.contains(label(row));
    }

    private boolean reachesTheEnd(long line) {
        try (Rows rows = origin.open(line)) {
            for (int count = 0; count <= MOST_ROWS; count++) {
                Row row = rows.next();
                if (row == null) {
                    return true;
                }
                boolean summary = count == 0 || isLabelled(row, STATISTIC);
                if (!summary && !isNote(row) && !new Line(row.line(), row.texts(1)).isRemark()) {
                    return false;
                }
            }
            return false;
        }
    }

    /** A note is prose in a single cell, or a row of the wrong length that has no number in it. */
    private boolean isNote(Row row) {
        if (row.size() >= width && row.usedSize() <= width && label(row).length() < row.length()) {
            return false;
        }
        List<String> cells =
                row.texts(row.size()).stream().filter(cell -> !cell.isEmpty()).toList();
        if (cells.getFirst().endsWith(":") || cells.getFirst().contains(": ")) {
            return true;
        }
        boolean prose = cells.getFirst().contains(" ") || (origin.delimiter() == ' ' && cells.size() > 1);
        return prose && cells.stream().noneMatch(Sample::isValue);
    }

    private static boolean isLabelled(Row row, Pattern labels) {
        return labels.matcher(label(row)).matches();
    }

    /** Returns the first cell that is not empty. */
    private static String label(Row row) {
        int cell = 0;
        while (row.isEmpty(cell)) {
            cell++;
        }
        return row.text(cell);
    }
}
