package org.covsketch.cli.transcript;

import java.io.BufferedReader;
import java.io.IOException;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A table whose every line is one quoted cell, as a spreadsheet saves a file that it opened without splitting. */
public final class QuotedLines {
    private QuotedLines() {}

    /** Whether these lines are such cells, each with a delimiter inside, and not all of them single numbers. */
    public static boolean matches(List<String> head, Predicate<String> isNumber) {
        boolean several = false;
        for (String line : head) {
            if (!line.isBlank()) {
                String cell = unquote(line);
                if (cell == null || cell.chars().noneMatch(c -> ",;\t|".indexOf(c) >= 0)) {
                    return false;
                }
                several = several || !isNumber.test(cell);
            }
        }
        return several;
    }

    /** Copies the lines without their outer quotes. */
    public static Transcript transcribe(Transcript.Text text) throws IOException {
        try (BufferedReader in = text.open();
                var writer = new TranscriptWriter()) {
            long number = 0;
            for (String line = in.readLine(); line != null; line = in.readLine()) {
                String cell = unquote(line);
                writer.write(++number, cell == null ? line : cell);
            }
            return writer.transcript(List.of());
        }
    }

    /** Returns the text of a line's only cell, or null if it is not that. Empty cells may follow it. */
    private static @Nullable String unquote(String line) {
        int last = line.lastIndexOf('"');
        if (!line.startsWith("\"") || last == 0 || !line.substring(last + 1).matches("[,;\\s]*")) {
            return null;
        }
        String inside = line.substring(1, last);
        return inside.replace("\"\"", "").contains("\"") ? null : inside.replace("\"\"", "\"");
    }
}
