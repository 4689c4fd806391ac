package org.covsketch.cli.report;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.covsketch.cli.output.OutputFile;
import org.jspecify.annotations.Nullable;

/** What a command found, in two forms that are built side by side: keys for programs, and lines for people. */
public final class Report {
    private static final int LABEL_WIDTH = 12;

    private final Map<String, @Nullable Object> values = new LinkedHashMap<>();
    private final StringBuilder summary = new StringBuilder();

    /**
     * Sets a JSON key, in which a point steps into a nested object. A value is null, a number, an
     * {@link OptionalDouble}, a boolean, a text, a report, or a list of them.
     */
    public Report put(String key, @Nullable Object value) {
        int point = key.indexOf('.');
        if (point < 0) {
            values.put(key, value);
            return this;
        }
        String head = key.substring(0, point);
        Report nested = values.get(head) instanceof Report existing ? existing : new Report();
        return put(head, nested.put(key.substring(point + 1), value));
    }

    /** Adds a line to the summary. An empty label continues the line above. */
    public Report line(String label, String text) {
        return text(label + " ".repeat(Math.max(1, LABEL_WIDTH - label.length())) + Words.oneLine(text) + "\n");
    }

    /** Adds text to the summary as it is. */
    public Report text(String text) {
        summary.append(text);
        return this;
    }

    /** Records that a file was written, if there is one. */
    public Report wrote(String what, @Nullable Path path) {
        if (path != null && !OutputFile.isStandardOutput(path)) {
            put("files." + what, path.toString()).line("Wrote", path + " (" + what + ")");
        }
        return this;
    }

    Map<String, @Nullable Object> values() {
        return values;
    }

    String summary() {
        return summary.toString();
    }
}
