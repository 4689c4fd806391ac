package org.covsketch.cli.transcript;

import java.io.Closeable;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.List;

/** Writes a {@link Transcript}, a row to a line. */
final class TranscriptWriter implements Closeable {
    private final Path file = Unpacking.temporaryFile();
    private final Writer out = Files.newBufferedWriter(file);
    private final StringBuilder row = new StringBuilder();
    private long line = 1;
    private long characters;

    TranscriptWriter() throws IOException {}

    /** Writes cells as CSV on a given line, or on the next if that is taken. Line breaks in a cell become spaces. */
    void write(long number, List<String> cells) throws IOException {
        row.setLength(0);
        for (String cell : cells) {
            if (isPlain(cell)) {
                row.append(cell);
            } else {
                row.append('"')
                        .append(cell.replace("\"", "\"\"").replaceAll("\\R", " "))
                        .append('"');
            }
            row.append(',');
        }
        row.setLength(Math.max(0, row.length() - 1));
        write(number, row);
    }

    /** Spells a date, with its time unless that is midnight. */
    static String text(LocalDateTime date) {
        return date.toLocalTime().equals(LocalTime.MIDNIGHT)
                ? date.toLocalDate().toString()
                : date.toString();
    }

    /** Writes text as it is on a given line. */
    void write(long number, CharSequence text) throws IOException {
        characters += text.length() + 1 + Math.max(0, number - line);
        Unpacking.requireBytes((double) characters);
        for (; line < number; line++) {
            out.write('\n');
        }
        out.append(text).write('\n');
        line++;
    }

    /** Returns the transcript, which is complete once this writer is closed. */
    Transcript transcript(List<Declared> columns) {
        return new Transcript(file, columns);
    }

    @Override
    public void close() throws IOException {
        out.close();
    }

    private static boolean isPlain(String cell) {
        for (int i = 0; i < cell.length(); i++) {
            char c = cell.charAt(i);
            if (c == ',' || c == '"' || c == '\n' || c == '\r') {
                return false;
            }
        }
        return true;
    }
}
