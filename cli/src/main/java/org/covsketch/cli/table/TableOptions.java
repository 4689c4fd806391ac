package org.covsketch.cli.table;

import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.covsketch.cli.table.TableFormat.DateOrder;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say how tables are written, for a command to take as a picocli {@code @Mixin}. */
public final class TableOptions {
    private static final Map<String, Character> NAMED_MARKS = Map.of(
            "comma",
            ',',
            "semicolon",
            ';',
            "tab",
            '\t',
            "\\t",
            '\t',
            "space",
            ' ',
            "pipe",
            '|',
            "point",
            '.',
            "dot",
            '.');

    @Option(
            names = "--format",
            paramLabel = "F",
            description = "csv, parquet, xlsx, arff, libsvm or gslib (default: detected).")
    private @Nullable String kind;

    @Option(
            names = "--missing",
            paramLabel = "MARKER",
            description = "Markers of a missing value beside empty, NA, NaN, n/a and ?, such as -200 or '-,unknown'.")
    private List<String> missing = new ArrayList<>();

    @Option(
            names = "--categorical",
            paramLabel = "COL",
            split = ",",
            description = "Columns to read as categories, even if they hold numbers.")
    private List<String> categorical = new ArrayList<>();

    @Option(
            names = "--delimiter",
            paramLabel = "CHAR",
            description = "comma, semicolon, tab, space or any character (default: detected).")
    private @Nullable String delimiter;

    @Option(names = "--decimal", paramLabel = "MARK", description = "point or comma (default: detected).")
    private @Nullable String decimal;

    @Option(
            names = "--encoding",
            paramLabel = "NAME",
            description = "Such as windows-1251 (default: UTF-8 or UTF-16, else windows-1252).")
    private @Nullable String encoding;

    @Option(
            names = "--date-order",
            paramLabel = "ORDER",
            description = "dmy, mdy or ymd: how to read 01/02/03 (default: detected).")
    private @Nullable String dateOrder;

    @Option(
            names = "--header",
            negatable = true,
            description = "Whether the first row names the columns (default: detected).")
    private @Nullable Boolean header;

    @Option(
            names = "--skip",
            paramLabel = "LINES",
            description = "Lines to ignore above the table (default: titles are detected).")
    private int skip;

    @Option(
            names = "--sheet",
            paramLabel = "NAME",
            description = "A workbook's sheet, by name or number (default: the first with numbers).")
    private @Nullable String sheet;

    /** Returns the format that the flags describe, or throws {@link IllegalArgumentException} naming a bad one. */
    public TableFormat format() {
        return new TableFormat(
                kind == null ? null : kind(kind),
                delimiter == null ? null : mark("--delimiter", delimiter),
                decimal == null ? null : mark("--decimal", decimal),
                encoding == null ? null : charset(encoding),
                dateOrder == null ? null : order(dateOrder),
                header,
                skip,
                missing.stream().flatMap(TableOptions::markers).toList(),
                categorical,
                sheet);
    }

    /** Splits a list at its commas, but takes -200,0 for one number: nobody means it to make 0 missing. */
    private static Stream<String> markers(String list) {
        return list.matches("-?\\d+,0+") ? Stream.of(list) : Arrays.stream(list.split(",", -1));
    }

    private static Character mark(String flag, String text) {
        Character named = NAMED_MARKS.get(text.toLowerCase(Locale.ROOT));
        if (named == null && text.length() != 1) {
            throw new IllegalArgumentException(
                    flag + " takes one character or a name such as comma, not " + Text.quote(text));
        }
        return named != null ? named : Character.valueOf(text.charAt(0));
    }

    private static Charset charset(String name) {
        try {
            return Charset.forName(name);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(
                    "--encoding " + Text.quote(name) + " is unknown; try UTF-8 or windows-1252", e);
        }
    }

    private static TableFormat.Kind kind(String name) {
        try {
            return TableFormat.Kind.valueOf(name.toUpperCase(Locale.ROOT));
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(
                    "--format must be csv, parquet, xlsx, arff, libsvm or gslib, not " + Text.quote(name), e);
        }
    }

    private static DateOrder order(String name) {
        try {
            return DateOrder.valueOf(name.toUpperCase(Locale.ROOT));
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("--date-order must be dmy, mdy or ymd, not " + Text.quote(name), e);
        }
    }
}
