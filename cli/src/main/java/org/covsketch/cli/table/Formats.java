package org.covsketch.cli.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.covsketch.cli.formats.Arff;
import org.covsketch.cli.formats.Declared;
import org.covsketch.cli.formats.Gslib;
import org.covsketch.cli.formats.LibSvm;
import org.covsketch.cli.formats.Parquet;
import org.covsketch.cli.formats.QuotedLines;
import org.covsketch.cli.formats.Records;
import org.covsketch.cli.formats.Workbook;
import org.covsketch.cli.formats.Zip;
import org.covsketch.cli.output.FileErrors;
import org.covsketch.cli.table.TableFormat.Kind;
import org.jspecify.annotations.Nullable;

/** Tells a table's format from its contents. Any other than delimited text is read through its {@link Records}. */
final class Formats {
    private static final String ZIP = "PK\3\4";
    private static final String PARQUET = "PAR[1E]";
    private static final String OLD_OFFICE = "\320\317\21\340";

    private final TableFormat format;
    private final List<String> columns;
    private final Set<String> categories;

    private Formats(TableFormat format, @Nullable Schema schema) {
        this.format = format;
        columns = schema == null ? List.of() : schema.columns();
        categories = schema == null
                ? Set.of()
                : Stream.concat(
                                schema.inputs().stream().flatMap(input -> input.categories().stream()),
                                schema.classes().stream())
                        .collect(Collectors.toSet());
    }

    /** Opens a table, which the schema will code if there is one. */
    static Sheet open(Source source, TableFormat format, @Nullable Schema schema) {
        try {
            return new Formats(format, schema).open(source, false);
        } catch (IOException e) {
            throw FileErrors.reading(source, e);
        }
    }

    private Sheet open(Source given, boolean unzipped) throws IOException {
        String magic = given.magic();
        // These are not read from start to end, so any gzip comes off first.
        Source source = magic.equals(ZIP) || magic.matches(PARQUET)
                ? given.withContents(given.plainFile(), format.encoding())
                : given;
        if (magic.equals(OLD_OFFICE)) {
            throw new IOException("it is an .xls workbook, or one with a password; save it as plain .xlsx or as CSV");
        }
        if (magic.equals(ZIP) && !Zip.isWorkbook(source.plainFile())) {
            if (unzipped) {
                throw new IOException("it is an archive inside an archive; unpack it");
            }
            return open(source.withContents(Zip.onlyFile(source.plainFile()), format.encoding()), true);
        }
        Records.Opener<BufferedReader> text = () -> new BufferedReader(source.open());
        return switch (format.kind() != null ? format.kind() : detect(source, magic)) {
            case PARQUET -> declared(source, Parquet.read(source.plainFile(), source::warn));
            case ARFF -> declared(source, Arff.read(text));
            case LIBSVM -> declared(source, LibSvm.read(text, columns));
            case XLSX -> workbook(source);
            case GSLIB -> gslib(source);
            // One column of numbers with decimal commas is quoted in the same way.
            case CSV ->
                new Sheet(
                        QuotedLines.matches(head(source), Numbers::isNumber)
                                ? source.withContents(QuotedLines.unquoted(text), UTF_8)
                                : source,
                        null,
                        format,
                        null,
                        categories);
        };
    }

    private Kind detect(Source source, String magic) {
        if (magic.equals(ZIP)) {
            return Kind.XLSX;
        }
        if (magic.matches(PARQUET)) {
            return Kind.PARQUET;
        }
        List<String> head = head(source);
        return Arff.matches(head)
                ? Kind.ARFF
                : LibSvm.matches(head)
                        ? Kind.LIBSVM
                        : format.skip() == 0 && !Gslib.names(head, false).isEmpty() ? Kind.GSLIB : Kind.CSV;
    }

    /** A sheet types its cells but not its columns, so its header is searched for. */
    private Sheet workbook(Source source) throws IOException {
        char decimal = format.decimal() == null ? '.' : format.decimal();
        Records sheet = Workbook.read(source.plainFile(), format.sheet(), decimal, source::warn);
        return new Sheet(source, sheet, laidOut(',', decimal, format.skip(), List.of()), null, categories);
    }

    private Sheet gslib(Source source) throws IOException {
        List<String> head = head(source), names = Gslib.names(head, true);
        if (names.isEmpty()) {
            throw new IOException("a GSLIB file needs a title, the number of columns, and a line for each name");
        }
        int first = Gslib.firstLine(names);
        return new Sheet(
                source,
                null,
                laidOut(head.get(first - 1).contains(",") ? ',' : ' ', '.', first - 1, Gslib.MISSING),
                new Header(names, first),
                categories);
    }

    private Sheet declared(Source source, Records records) {
        List<Declared> declared = records.columns();
        return new Sheet(
                source,
                records,
                laidOut(',', '.', 0, List.of()),
                new Header(declared.stream().map(Declared::name).toList(), 1, declared),
                categories);
    }

    /** Returns the user's format with what the file itself settles. */
    private TableFormat laidOut(char delimiter, char decimal, int skip, List<String> missing) {
        return new TableFormat(
                format.kind(),
                delimiter,
                decimal,
                format.encoding(),
                format.dateOrder(),
                format.header(),
                skip,
                Stream.concat(format.missing().stream(), missing.stream()).toList(),
                format.categorical(),
                format.sheet());
    }

    /** Drops the last line of the head if it may have been cut short. */
    private static List<String> head(Source source) {
        String head = source.head();
        List<String> lines = head.lines().toList();
        return head.length() < Source.HEAD_LENGTH || lines.size() < 2 ? lines : lines.subList(0, lines.size() - 1);
    }
}
