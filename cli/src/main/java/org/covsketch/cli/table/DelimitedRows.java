package org.covsketch.cli.table;

import de.siegmar.fastcsv.reader.CsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import de.siegmar.fastcsv.reader.RecordType;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.Objects;
import org.covsketch.cli.output.FileErrors;
import org.jspecify.annotations.Nullable;

/** Delimited text, split by FastCSV with no string made for a cell. */
final class DelimitedRows implements Rows {
    private static final String TOO_LONG =
            "more than the limit of " + Limits.LINE_LENGTH + " characters in a row; is a quote left open?";

    private final Source source;
    private final Dialect dialect;
    private final Row row = new Row();
    private final CsvReader<Row> csv;
    private final Iterator<Row> records;
    private boolean endsInsideQuotes;

    /** Reads text of the source, which reaches the given line after the lines to skip. */
    @SuppressWarnings("removal") // People write cells such as "Big" Joe, and FastCSV has no other way to take them.
    private DelimitedRows(Dialect dialect, long firstLine, Reader text, long linesToSkip) {
        source = dialect.source();
        this.dialect = dialect;
        csv = CsvReader.builder()
                .fieldSeparator(dialect.delimiter())
                // Comments are off, but their character must still differ from the delimiter.
                .commentCharacter(dialect.delimiter() == '#' ? '!' : '#')
                .skipEmptyLines(false)
                .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
                .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
                .allowExtraCharsAfterClosingQuote(!dialect.paddedQuotes())
                .trimWhitespacesAroundQuotes(dialect.paddedQuotes())
                .maxBufferSize(2 * Limits.LINE_LENGTH)
                .build(new Collector(firstLine), new Lines(text, linesToSkip, dialect.delimiter() == ' '));
        records = csv.iterator();
    }

    private static Reader open(Source source) {
        try {
            return source.open();
        } catch (IOException e) {
            throw FileErrors.reading(source, e);
        }
    }

    @Override
    public @Nullable Row next() {
        try {
            while (records.hasNext()) {
                if (records.next().length() > 0) {
                    return row;
                }
            }
        } catch (UncheckedIOException e) {
            throw FileErrors.reading(source, Objects.requireNonNull(e.getCause()));
        } catch (CsvParseException e) {
            if (e.getCause() instanceof IllegalArgumentException refusal) {
                throw refusal;
            }
            throw source.error(
                    row.line(),
                    "a quote is misplaced, or the row is past the limit of " + Limits.LINE_LENGTH + " characters");
        }
        if (endsInsideQuotes) {
            throw source.error(row.line(), "a quote is opened and never closed");
        }
        return null;
    }

    @Override
    public void close() {
        try {
            csv.close();
        } catch (IOException e) {
            throw FileErrors.reading(source, e);
        }
    }

    /**
     * How a source's lines are split.
     * @param paddedQuotes whether spaces may surround quotes, which takes FastCSV's slower parser
     */
    record Dialect(Source source, char delimiter, boolean paddedQuotes) implements Origin {
        @Override
        public Rows open(long firstLine) {
            return new DelimitedRows(this, firstLine, DelimitedRows.open(source), firstLine - 1);
        }

        /** Opens a part of the text, which starts at the given line. */
        Rows open(Reader part, long line) {
            return new DelimitedRows(this, line, part, 0);
        }
    }

    private final class Collector extends CsvCallbackHandler<Row> {
        private final long firstLine;

        Collector(long firstLine) {
            this.firstLine = firstLine;
        }

        @Override
        protected void beginRecord(long line) {
            row.clear(firstLine + line - 1);
        }

        @Override
        protected void addField(char[] buffer, int offset, int length, boolean quoted) {
            if (row.size() == Limits.COLUMNS) {
                throw source.error(row.line(), "more than the limit of " + Limits.COLUMNS + " columns");
            }
            if (row.length() + length > Limits.LINE_LENGTH) {
                throw source.error(row.line(), TOO_LONG);
            }
            if (length > 0 || quoted || dialect.delimiter() != ' ') {
                row.add(buffer, offset, offset + length);
            }
            // FastCSV reads an unclosed quote as a cell that runs to the end of the file, final newline included.
            endsInsideQuotes = quoted && length > 0 && buffer[offset + length - 1] == '\n';
        }

        @Override
        protected RecordType getRecordType() {
            return RecordType.DATA;
        }

        @Override
        protected int getFieldCount() {
            return row.size();
        }

        @Override
        protected void setComment(char[] buffer, int offset, int length) {}

        @Override
        protected void setEmpty() {}

        @Override
        protected Row buildRecord() {
            return row;
        }
    }

    /** Text from a given line on, with tabs as spaces if asked. Skipped lines are not CSV, so may hold any quotes. */
    private static final class Lines extends BufferedReader {
        private final boolean tabsAsSpaces;
        private long linesToSkip;

        Lines(Reader text, long linesToSkip, boolean tabsAsSpaces) {
            super(text);
            this.linesToSkip = linesToSkip;
            this.tabsAsSpaces = tabsAsSpaces;
        }

        @Override
        public int read(char[] target, int offset, int length) throws IOException {
            while (linesToSkip > 0) {
                skipCharacter();
            }
            int count = super.read(target, offset, length);
            for (int i = offset; tabsAsSpaces && i < offset + count; i++) {
                target[i] = target[i] == '\t' ? ' ' : target[i];
            }
            return count;
        }

        private void skipCharacter() throws IOException {
            int c = read();
            if (c == '\r') {
                mark(1);
                if (read() != '\n') {
                    reset();
                }
            }
            if (c < 0) {
                linesToSkip = 0;
            } else if (c == '\r' || c == '\n') {
                linesToSkip--;
            }
        }
    }
}
