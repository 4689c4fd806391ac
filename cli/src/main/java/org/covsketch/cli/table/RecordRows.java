package org.covsketch.cli.table;

import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;
import org.covsketch.cli.formats.Records;
import org.covsketch.cli.formats.Unpacking;
import org.covsketch.cli.output.FileErrors;
import org.jspecify.annotations.Nullable;

/** The rows of a format that hands over its cells, so that nothing is split or unquoted. */
final class RecordRows implements Rows {
    private static final Pattern BREAK = Pattern.compile("\\R");

    private final Source source;
    private final Records.Cursor cursor;
    private final long firstLine;
    private final Row row = new Row();
    private long characters;

    private RecordRows(Source source, Records.Cursor cursor, long firstLine) {
        this.source = source;
        this.cursor = cursor;
        this.firstLine = firstLine;
    }

    @Override
    public @Nullable Row next() {
        try {
            for (List<String> cells = cursor.next(); cells != null; cells = cursor.next()) {
                row.clear(cursor.line());
                cells.forEach(this::add);
                characters += row.length();
                Unpacking.requireBytes((double) characters);
                if (row.length() > 0 && row.line() >= firstLine) {
                    return row;
                }
            }
            return null;
        } catch (IOException e) {
            throw FileErrors.reading(source, e);
        }
    }

    @Override
    public void close() {
        try {
            cursor.close();
        } catch (IOException e) {
            throw FileErrors.reading(source, e);
        }
    }

    private void add(String cell) {
        if (row.size() == Limits.COLUMNS || row.length() + cell.length() > Limits.LINE_LENGTH) {
            throw source.error(
                    row.line(),
                    "more than the limit of " + Limits.COLUMNS + " columns, or of " + Limits.LINE_LENGTH
                            + " characters in a row");
        }
        // A break in a cell only wraps its text.
        char[] text = (cell.indexOf('\n') < 0 && cell.indexOf('\r') < 0
                        ? cell
                        : BREAK.matcher(cell).replaceAll(" "))
                .toCharArray();
        row.add(text, 0, text.length);
    }

    record Of(Source source, Records records) implements Origin {
        @Override
        public Rows open(long firstLine) {
            try {
                return new RecordRows(source, records.rows().open(), firstLine);
            } catch (IOException e) {
                throw FileErrors.reading(source, e);
            }
        }

        /** Rows that are written out again get commas. */
        @Override
        public char delimiter() {
            return ',';
        }
    }
}
