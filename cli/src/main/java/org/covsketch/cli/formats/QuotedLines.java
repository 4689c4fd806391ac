package org.covsketch.cli.formats;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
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

    /** Returns a temporary UTF-8 file of the lines without their outer quotes. */
    public static Path unquoted(Records.Opener<BufferedReader> text) throws IOException {
        Path file = Unpacking.temporaryFile();
        try (BufferedReader in = text.open();
                Writer out = Files.newBufferedWriter(file)) {
            for (String line = in.readLine(); line != null; line = in.readLine()) {
                out.append(Objects.requireNonNullElse(unquote(line), line)).write('\n');
            }
        }
        return file;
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
