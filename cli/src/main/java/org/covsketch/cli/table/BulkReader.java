package org.covsketch.cli.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.covsketch.cli.output.FileErrors;
import org.covsketch.cli.table.Blocks.Block;
import org.covsketch.support.Memory;
import org.covsketch.support.Workers;
import org.jspecify.annotations.Nullable;

/**
 * Reads the numbers and dates of a large file in parallel, a block of lines at a time.
 *
 * <p>{@link PlainLines} takes a block if it can, and {@link Rows} any other. Whatever needs a message or depends on other
 * rows makes this reader give up without a word, and the table is then read row by row. So it changes only the time.
 *
 * @param blockBytes the size of a block, and of the smallest file that is worth cutting
 */
record BulkReader(Workers workers, int blockBytes) {
    /** A block stays in a core's own cache between reading and parsing. */
    private static final int BLOCK_BYTES = 1 << 17;

    private static final String DELIMITERS = ",;| \t";

    BulkReader(Workers workers) {
        this(workers, BLOCK_BYTES);
    }

    /** Returns the values of each reader's column, or null if the table must be read row by row. */
    @Nullable
    BulkValues read(Sheet sheet, List<CellReader> readers) {
        if (!(sheet.origin() instanceof DelimitedRows.Dialect)
                || DELIMITERS.indexOf(sheet.delimiter()) < 0
                || readers.stream().anyMatch(reader -> reader.kind() == Schema.Kind.CATEGORY)) {
            return null;
        }
        try {
            Path path = sheet.source().utf8File();
            if (path == null) {
                return null;
            }
            try (FileChannel file = FileChannel.open(path)) {
                return file.size() <= blockBytes ? null : read(file, sheet, readers);
            }
        } catch (IOException e) {
            throw FileErrors.reading(sheet.source(), e);
        } catch (UncheckedIOException e) {
            throw FileErrors.reading(sheet.source(), Objects.requireNonNull(e.getCause()));
        }
    }

    private @Nullable BulkValues read(FileChannel file, Sheet sheet, List<CellReader> readers) throws IOException {
        List<Block> blocks = Blocks.cut(file, offsetOfLine(file, sheet.firstLine()), blockBytes, workers);
        long lines = 0, longest = 0;
        for (Block block : blocks) {
            lines += block.lines();
            longest = Math.max(longest, block.length());
        }
        if (longest > Limits.LINE_LENGTH
                || lines > Memory.LONGEST_ARRAY
                || 3.0 * lines * readers.size() > Memory.budget()) {
            return null;
        }
        int rows = (int) lines, capacity = (int) longest + 1;
        var values = new BulkValues(workers.map(readers.size(), _ -> new double[rows]), new long[rows]);
        var job = new Job(file, sheet, readers, values);
        workers.forEach(blocks.size(), () -> new byte[capacity], (bytes, k) -> job.read(blocks.get(k), bytes));
        return job.abandoned ? null : values;
    }

    /** A line ends in a line feed, a carriage return or both. */
    private static long offsetOfLine(FileChannel file, long line) throws IOException {
        var in = new BufferedInputStream(Channels.newInputStream(file));
        long offset = 0;
        int next = in.read();
        for (long passed = 1; passed < line && next >= 0; offset++) {
            int current = next;
            next = in.read();
            passed += current == '\n' || (current == '\r' && next != '\n') ? 1 : 0;
        }
        return offset;
    }

    private static final class Job {
        private final FileChannel file;
        private final Sheet sheet;
        private final List<CellReader> readers;
        private final BulkValues values;
        private final @Nullable PlainLines plain;
        private volatile boolean abandoned;

        Job(FileChannel file, Sheet sheet, List<CellReader> readers, BulkValues values) {
            this.file = file;
            this.sheet = sheet;
            this.readers = readers;
            this.values = values;
            Numbers numbers = readers.getFirst().numbers();
            double[] @Nullable [] places = new double[sheet.names().size()][];
            boolean alike = numbers.mark() != sheet.delimiter();
            for (int k = 0; k < readers.size(); k++) {
                places[readers.get(k).column()] = values.columns.get(k);
                alike &= readers.get(k).kind() == Schema.Kind.NUMBER
                        && readers.get(k).numbers() == numbers;
            }
            plain = alike ? new PlainLines(sheet.delimiter(), numbers, places) : null;
        }

        void read(Block block, byte[] bytes) {
            if (abandoned) {
                return;
            }
            int length = (int) block.length(), first = (int) block.linesAbove();
            Blocks.read(file, block.start(), bytes, length);
            if (bytes[length - 1] != '\n') {
                bytes[length++] = '\n';
            }
            if (plain != null && plain.parse(bytes, first, block.lines())) {
                finishPlain(first, first + block.lines());
            } else if (hasBareReturn(bytes, length) || !readRows(bytes, length, first)) {
                abandoned = true;
            }
        }

        private void finishPlain(int first, int end) {
            long firstLine = sheet.firstLine();
            for (int row = first; row < end; row++) {
                values.lines[row] = firstLine + row;
            }
            for (double[] column : values.columns) {
                sheet.missing().blank(column, first, end);
            }
        }

        /** A quoted cell that runs on into the next block is an unclosed quote here, so the whole is abandoned. */
        private boolean readRows(byte[] bytes, int length, int first) {
            var text = new InputStreamReader(new ByteArrayInputStream(bytes, 0, length), UTF_8.newDecoder());
            try (Rows rows = ((DelimitedRows.Dialect) sheet.origin()).open(text, sheet.firstLine() + first)) {
                for (Row row = rows.next(); row != null; row = rows.next()) {
                    if (!sheet.isOrdinary(row)) {
                        return false;
                    }
                    int place = (int) (row.line() - sheet.firstLine());
                    values.lines[place] = row.line();
                    for (int k = 0; k < readers.size(); k++) {
                        double value = readers.get(k).ordinaryValue(row);
                        if (Double.isInfinite(value)) {
                            return false;
                        }
                        values.columns.get(k)[place] = value;
                    }
                }
                return true;
            } catch (IllegalArgumentException _) {
                return false; // Reading row by row reports the first fault, which this may not be.
            }
        }

        /** A carriage return on its own ends a line that {@link Blocks} did not count. */
        private static boolean hasBareReturn(byte[] bytes, int length) {
            for (int i = 0; i < length - 1; i++) {
                if (bytes[i] == '\r' && bytes[i + 1] != '\n') {
                    return true;
                }
            }
            return false;
        }
    }
}
