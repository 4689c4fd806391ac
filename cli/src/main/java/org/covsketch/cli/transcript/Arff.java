package org.covsketch.cli.transcript;

import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Weka's and OpenML's format: a declaration for each column, then dense or sparse rows. */
public final class Arff {
    private final List<String> names = new ArrayList<>();
    private final List<String> nominal = new ArrayList<>();

    /** What a sparse row leaves out: zero, or the first label. */
    private final List<String> defaults = new ArrayList<>();

    private long line;

    private Arff() {}

    /** Whether a file that starts with these lines is in this format. */
    public static boolean matches(List<String> head) {
        for (String text : head) {
            if (!isBlank(text)) {
                return startsWith(text.strip(), "@relation");
            }
        }
        return false;
    }

    /** Copies the rows. */
    public static Transcript transcribe(Transcript.Text text) throws IOException {
        try (BufferedReader in = text.open();
                var writer = new TranscriptWriter()) {
            return new Arff().copy(in, writer);
        }
    }

    private Transcript copy(BufferedReader in, TranscriptWriter writer) throws IOException {
        boolean data = false;
        for (String raw = in.readLine(); raw != null; raw = in.readLine()) {
            line++;
            String text = raw.strip();
            if (isBlank(text)) {
                continue;
            }
            if (data) {
                writer.write(line, text.startsWith("{") ? sparse(text) : dense(text));
            } else if (startsWith(text, "@attribute")) {
                declare(text.substring("@attribute".length()).strip());
            } else {
                data = startsWith(text, "@data");
            }
        }
        if (!data || names.isEmpty()) {
            throw new IOException("an ARFF file needs @attribute lines, and then @data");
        }
        return writer.transcript(names, nominal);
    }

    private void declare(String declaration) throws IOException {
        int end = end(declaration, 0, " \t{");
        String name = unquote(declaration.substring(0, end)),
                type = declaration.substring(end).strip();
        if (startsWith(type, "relational")) {
            throw error("a relational attribute is not a column");
        }
        names.add(name);
        if (type.startsWith("{")) {
            nominal.add(name);
            defaults.add(unquote(type.substring(1, end(type, 1, ",}"))));
        } else {
            defaults.add("0");
        }
    }

    private List<String> dense(String row) throws IOException {
        List<String> cells = split(row, ",");
        if (cells.size() == 1) {
            cells = split(row, " \t");
        }
        if (cells.size() != names.size()) {
            throw error("there are " + cells.size() + " values for " + names.size() + " attributes");
        }
        return cells.stream().map(Arff::unquote).toList();
    }

    private List<String> sparse(String row) throws IOException {
        if (!row.endsWith("}")) {
            throw error("a sparse row must end with }");
        }
        List<String> cells = new ArrayList<>(defaults);
        for (String pair : split(row.substring(1, row.length() - 1), ",")) {
            String[] parts = pair.split("\\s+", 2);
            if (parts.length < 2 || !parts[0].matches("\\d{1,9}") || Integer.parseInt(parts[0]) >= cells.size()) {
                throw error("each entry of a sparse row is an attribute's number, from 0, and a value");
            }
            cells.set(Integer.parseInt(parts[0]), unquote(parts[1]));
        }
        return cells;
    }

    /** Returns the pieces between separators that are outside quotes, without empty ones. */
    private static List<String> split(String text, String separators) {
        List<String> pieces = new ArrayList<>();
        for (int start = 0; start < text.length(); ) {
            int end = end(text, start, separators);
            String piece = text.substring(start, end).strip();
            if (!piece.isEmpty()) {
                pieces.add(piece);
            }
            start = end + 1;
        }
        return pieces;
    }

    /** Returns the place of the next separator outside quotes. A quote inside a word, as in O'Neil, opens nothing. */
    private static int end(String text, int start, String separators) {
        char quote = 0;
        for (int i = start; i < text.length(); i++) {
            char c = text.charAt(i);
            if (quote != 0) {
                i += c == '\\' ? 1 : 0;
                quote = c == quote ? 0 : quote;
            } else if (separators.indexOf(c) >= 0) {
                return i;
            } else if ((c == '\'' || c == '"') && (i == start || text.charAt(i - 1) <= ' ')) {
                quote = c;
            }
        }
        return text.length();
    }

    private static String unquote(String piece) {
        String text = piece.strip();
        boolean quoted = text.length() > 1
                && (text.startsWith("'") || text.startsWith("\""))
                && text.endsWith(text.substring(0, 1));
        return quoted ? text.substring(1, text.length() - 1).replaceAll("\\\\(.)", "$1") : text;
    }

    private static boolean isBlank(String text) {
        return text.isBlank() || text.strip().startsWith("%");
    }

    private static boolean startsWith(String text, String keyword) {
        return text.regionMatches(true, 0, keyword, 0, keyword.length());
    }

    private IOException error(String complaint) {
        return new IOException("on line " + line + ", " + complaint);
    }
}
