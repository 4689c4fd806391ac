package org.covsketch.cli.table;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.covsketch.cli.formats.Declared;
import org.covsketch.cli.formats.Records;
import org.covsketch.cli.table.Sample.Line;
import org.jspecify.annotations.Nullable;

/** A source whose layout is known: its delimiter, its columns and where its rows start. */
final class Sheet {
    private static final Pattern RANGE = Pattern.compile("(\\d{1,9})(?:-(\\d{1,9}))?");

    private final Source source;
    private final TableFormat format;
    private final Missing missing;
    private final @Nullable Records records;
    private final Rows.Origin origin;
    private final @Nullable Header declared;
    private final Header header;
    private final @Nullable Footer footer;
    private final List<String> written;
    private final List<String> names = new ArrayList<>();
    private final Map<String, List<Integer>> columnsByFoldedName = new HashMap<>();

    /**
     * Finds the layout.
     * @param records the rows, or null if the source is delimited text
     * @param declared the header if the file's format states it, or null to search for it
     * @param categories labels that a model knows, which therefore start no footer
     */
    Sheet(
            Source source,
            @Nullable Records records,
            TableFormat format,
            @Nullable Header declared,
            Set<String> categories) {
        this.source = source;
        this.format = format;
        this.declared = declared;
        this.records = records;
        missing = new Missing(format.missing());
        Sample sample = records == null ? Sample.of(source, format) : Sample.of(source, records, format);
        origin = sample.origin();
        header = declared != null ? declared : new HeaderSearch(source, sample, missing).find(format.header());
        var top = new Line(0, Objects.requireNonNullElse(header.names(), List.of()));
        int width = header.names() != null ? top.cells().size() : sample.width();
        while (width > 1 && top.cell(width - 1).isEmpty() && isEmpty(sample, width - 1, header.firstLine())) {
            width--;
        }
        footer = declared != null ? null : new Footer(source, origin, width, categories);
        written = IntStream.range(0, width).mapToObj(top::cell).toList();
        for (int column = 0; column < width; column++) {
            names.add(written.get(column).isEmpty() ? "column" + (column + 1) : written.get(column));
            columnsByFoldedName
                    .computeIfAbsent(Text.fold(names.get(column)), _ -> new ArrayList<>())
                    .add(column);
        }
    }

    /** Returns this sheet for a second reading, whose warnings have been given already. */
    Sheet quiet() {
        return new Sheet(source.quiet(), records, format, declared, Set.of());
    }

    Source source() {
        return source;
    }

    TableFormat format() {
        return format;
    }

    Missing missing() {
        return missing;
    }

    /** Returns a column's declared type, or null if it is left to be guessed. */
    Declared.@Nullable Type type(int column) {
        return header.declared().isEmpty()
                ? null
                : header.declared().get(column).type();
    }

    /** Returns the columns that the user or the file says hold categories. */
    List<Integer> categorical() {
        return Stream.concat(
                        choose(format.categorical(), "--categorical").stream(),
                        IntStream.range(0, names.size())
                                .filter(column -> type(column) == Declared.Type.LABEL)
                                .boxed())
                .toList();
    }

    /** Whether a cell stands for a missing label. Among declared labels, NA is one more. */
    boolean lacksLabel(int column, String cell) {
        boolean declaredText = type(column) == Declared.Type.TEXT || type(column) == Declared.Type.LABEL;
        return declaredText ? missing.isGiven(cell) : missing.matchesLabel(cell);
    }

    char delimiter() {
        return origin.delimiter();
    }

    boolean hasHeader() {
        return header.names() != null;
    }

    /** Returns the columns' names; one that has none is called column1, column2, … by its place. */
    List<String> names() {
        return names;
    }

    /** Returns the header to copy to an output. */
    List<String> writtenNames() {
        return hasHeader() ? written : names;
    }

    /** Returns the columns other than an unnamed index, as pandas and R write it and pandas then reads it back. */
    int[] dataColumns() {
        boolean indexed = hasHeader() && names.size() > 1 && written.getFirst().matches("|Unnamed: 0");
        return IntStream.range(indexed ? 1 : 0, names.size()).toArray();
    }

    /** Returns the column of that name, or −1. Case counts only between names that differ in nothing else. */
    int find(String name) {
        List<Integer> alike = columnsByFoldedName.getOrDefault(Text.fold(name), List.of());
        if (alike.size() < 2) {
            return alike.isEmpty() ? -1 : alike.getFirst();
        }
        List<Integer> exact = alike.stream()
                .filter(column -> names.get(column).equals(name.strip()))
                .toList();
        if (exact.size() != 1) {
            throw source.error("columns %s and %s are both called %s; rename one"
                    .formatted(alike.get(0) + 1, alike.get(1) + 1, Text.quote(name)));
        }
        return exact.getFirst();
    }

    /** Returns the column of that name, which the given flag or model asks for. */
    int require(String name, String asker) {
        int column = find(name);
        if (column < 0) {
            throw source.error(
                    "no column " + Text.quote(name) + " for " + asker + "; the columns are " + Text.list(names));
        }
        return column;
    }

    /** Returns the columns that a flag asks for by name, by number from 1, or by a range such as 2-5. A name wins. */
    List<Integer> choose(List<String> choices, String asker) {
        List<Integer> columns = new ArrayList<>();
        for (String choice : choices) {
            Matcher range = RANGE.matcher(choice.strip());
            if (find(choice) >= 0 || !range.matches()) {
                columns.add(require(choice, asker));
                continue;
            }
            int first = Integer.parseInt(range.group(1));
            int last = range.group(2) == null ? first : Integer.parseInt(range.group(2));
            if (first < 1 || last < first || last > names.size()) {
                throw source.error("no column %s for %s; the columns are numbered from 1 to %s, and called %s"
                        .formatted(Text.quote(choice), asker, names.size(), Text.list(names)));
            }
            IntStream.range(first - 1, last).forEach(columns::add);
        }
        return columns;
    }

    Rows open() {
        return origin.open(header.firstLine());
    }

    Rows.Origin origin() {
        return origin;
    }

    /** Returns the first line of data. */
    long firstLine() {
        return header.firstLine();
    }

    /** Whether a row is data whatever the other rows are. Any thread may ask. */
    boolean isOrdinary(Row row) {
        return fits(row) && !isAside(row) && !repeatsHeader(row) && (footer == null || !footer.mayStart(row));
    }

    /** Returns the next row of data, which has a cell for every column, or null at the end. */
    @Nullable
    Row next(Rows rows) {
        int width = names.size();
        for (Row row = rows.next(); row != null; row = rows.next()) {
            if (footer != null && footer.contains(row)) {
                return null;
            }
            boolean fits = fits(row);
            if (fits && repeatsHeader(row)) {
                source.warn("skipped the rows that repeat the header");
            } else if (fits && !isAside(row)) {
                return row;
            } else if (!fits && !new Line(row.line(), row.texts(1)).isRemark()) {
                throw source.error(
                        row.line(),
                        Text.count(row.size(), "cell") + " in a table of " + Text.count(width, "column")
                                + "; check the row and its quotes, or pass --delimiter or --skip");
            }
        }
        return null;
    }

    private boolean fits(Row row) {
        return row.size() == names.size() || (row.size() > names.size() && row.usedSize() <= names.size());
    }

    /** Whether a code fence or a comment happens to have as many cells as the table. */
    private boolean isAside(Row row) {
        char first = row.chars()[0];
        return (first == '`' && names.size() == 1) || (first == '#' && origin.delimiter() == ' ' && row.end(0) == 1);
    }

    /** Files that were joined together each bring their header. */
    private boolean repeatsHeader(Row row) {
        return row.chars()[0] > '9'
                && declared == null
                && names.size() > 1
                && row.end(0) == written.getFirst().length()
                && row.text(1).equals(written.get(1))
                && row.texts(names.size()).equals(written);
    }

    private static boolean isEmpty(Sample sample, int column, long firstLine) {
        return sample.lines().stream()
                .allMatch(line -> line.number() < firstLine || line.cell(column).isEmpty());
    }
}
