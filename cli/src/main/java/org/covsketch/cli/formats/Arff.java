package org.covsketch.cli.formats;

import java.io.BufferedReader;
import java.io.IOException;
import java.text.ParseException;
import java.text.SimpleDateFormat;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Date;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TimeZone;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Weka's and OpenML's format: a declaration for each column, then dense or sparse rows. */
public final class Arff implements Records.Cursor {
    private static final Pattern WEIGHT = Pattern.compile("[,\\s]\\s*\\{\\s*([-+.\\deE]+)\\s*}$");

    private final List<Declared> columns = new ArrayList<>();
    private final Map<Integer, SimpleDateFormat> dates = new HashMap<>();

    /** What a sparse row leaves out: zero, or the first label. */
    private final List<String> defaults = new ArrayList<>();

    private final BufferedReader in;
    private long line;

    private Arff(BufferedReader in) {
        this.in = in;
    }

    /** Whether a file that starts with these lines is in this format. */
    public static boolean matches(List<String> head) {
        for (String text : head) {
            if (!isBlank(text)) {
                return startsWith(text.strip(), "@relation");
            }
        }
        return false;
    }

    /** Reads the declarations. */
    public static Records read(Records.Opener<BufferedReader> text) throws IOException {
        try (Arff top = atData(text.open())) {
            return new Records(top.columns, () -> atData(text.open()));
        }
    }

    @Override
    public @Nullable List<String> next() throws IOException {
        String text = nextText();
        if (text == null) {
            return null;
        }
        String row = withoutWeight(text);
        return row.startsWith("{") ? sparse(row) : dense(row);
    }

    @Override
    public long line() {
        return line;
    }

    @Override
    public void close() throws IOException {
        in.close();
    }

    private static Arff atData(BufferedReader in) throws IOException {
        var arff = new Arff(in);
        try {
            String text = arff.nextText();
            for (; text != null && !startsWith(text, "@data"); text = arff.nextText()) {
                if (startsWith(text, "@attribute")) {
                    arff.declare(text.substring("@attribute".length()).strip());
                }
            }
            if (text == null || arff.columns.isEmpty()) {
                throw new IOException("an ARFF file needs @attribute lines, and then @data");
            }
            return arff;
        } catch (IOException e) {
            in.close();
            throw e;
        }
    }

    /** Returns the next line that holds more than a comment. */
    private @Nullable String nextText() throws IOException {
        for (String raw = in.readLine(); raw != null; raw = in.readLine()) {
            line++;
            String text = withoutComment(raw).strip();
            if (!text.isEmpty()) {
                return text;
            }
        }
        return null;
    }

    private void declare(String declaration) throws IOException {
        int end = end(declaration, 0, " \t{");
        String name = unquote(declaration.substring(0, end)),
                type = declaration.substring(end).strip();
        if (startsWith(type, "relational")) {
            throw error("a relational attribute is not a column");
        }
        String format = startsWith(type, "date") ? unquote(type.substring("date".length())) : "";
        if (!format.isEmpty()) {
            dates.put(columns.size(), dateFormat(format));
        }
        boolean number = startsWith(type, "numeric") || startsWith(type, "real") || startsWith(type, "integer"),
                nominal = type.startsWith("{");
        columns.add(new Declared(
                name,
                nominal
                        ? Declared.Type.LABEL
                        : number ? Declared.Type.NUMBER : format.isEmpty() ? Declared.Type.TEXT : Declared.Type.DATE));
        defaults.add(nominal ? unquote(type.substring(1, end(type, 1, ",}"))) : "0");
    }

    private List<String> dense(String row) throws IOException {
        List<String> cells = split(row, ",");
        if (cells.size() == 1) {
            cells = split(row, " \t");
        }
        if (cells.size() != columns.size()) {
            throw error("there are " + cells.size() + " values for " + columns.size() + " attributes");
        }
        for (int k = 0; k < cells.size(); k++) {
            cells.set(k, cell(k, cells.get(k)));
        }
        return cells;
    }

    private String cell(int column, String written) throws IOException {
        String text = written.equals("?") ? "" : unquote(written);
        SimpleDateFormat format = dates.get(column);
        if (format == null || text.isEmpty()) {
            return text;
        }
        try {
            return Declared.spelled(LocalDateTime.ofInstant(format.parse(text).toInstant(), ZoneOffset.UTC));
        } catch (ParseException _) {
            throw error("the date of attribute " + (column + 1) + " is not in its declared format");
        }
    }

    /** ARFF's patterns are those of this class. */
    private SimpleDateFormat dateFormat(String pattern) throws IOException {
        try {
            var format = new SimpleDateFormat(pattern, Locale.US);
            format.setTimeZone(TimeZone.getTimeZone(ZoneOffset.UTC));
            format.setLenient(false);
            format.set2DigitYearStart(Date.from(Instant.parse("1969-01-01T00:00:00Z")));
            return format;
        } catch (IllegalArgumentException _) {
            throw error("the format of the date is not valid");
        }
    }

    private String withoutWeight(String row) throws IOException {
        Matcher weight = WEIGHT.matcher(row);
        if (!row.endsWith("}") || !weight.find()) {
            return row;
        }
        if (!weight.group(1).matches("1(\\.0*)?")) {
            throw error(
                    "the row has a weight, which a fit cannot take; give each row's variance in a column, for --noise-column");
        }
        return row.substring(0, weight.start()).strip();
    }

    /** A sign inside a word, as in 5%, starts no comment. */
    private static String withoutComment(String text) {
        for (int start = 0; start < text.length(); start = end(text, start, ", \t{") + 1) {
            if (text.charAt(start) == '%') {
                return text.substring(0, start);
            }
        }
        return text;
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
            int column = Integer.parseInt(parts[0]);
            cells.set(column, cell(column, parts[1]));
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
