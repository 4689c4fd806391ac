package org.covsketch.cli.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.covsketch.cli.output.FileErrors;
import org.covsketch.cli.transcript.Arff;
import org.covsketch.cli.transcript.Gslib;
import org.covsketch.cli.transcript.LibSvm;
import org.covsketch.cli.transcript.Parquet;
import org.covsketch.cli.transcript.QuotedLines;
import org.covsketch.cli.transcript.Transcript;
import org.covsketch.cli.transcript.Workbook;
import org.covsketch.cli.transcript.Zip;
import org.jspecify.annotations.Nullable;

/** Tells a table's format from its contents. Any other than delimited text is read through a {@link Transcript}. */
final class Formats {
    private static final String ZIP = "PK\3\4";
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

    private Sheet open(Source source, boolean unzipped) throws IOException {
        return switch (source.magic()) {
            case "PAR1", "PARE" -> declared(source, Parquet.transcribe(source.plainFile(), source::warn));
            case ZIP -> zipped(source, unzipped);
            case OLD_OFFICE ->
                throw new IOException(
                        "it is an .xls workbook, or one with a password; save it as plain .xlsx or as CSV");
            default -> text(source);
        };
    }

    private Sheet zipped(Source source, boolean unzipped) throws IOException {
        Path file = source.plainFile();
        if (Zip.isWorkbook(file)) {
            char decimal = format.decimal() == null ? '.' : format.decimal();
            Transcript sheet = Workbook.transcribe(file, format.sheet(), decimal, source::warn);
            return new Sheet(
                    source.withContents(sheet.file(), UTF_8),
                    laidOut(',', decimal, format.skip(), List.of()),
                    null,
                    categories);
        }
        if (unzipped) {
            throw new IOException("it is an archive inside an archive; unpack it");
        }
        return open(source.withContents(Zip.onlyFile(file), format.encoding()), true);
    }

    private Sheet text(Source source) throws IOException {
        List<String> head = wholeLines(source.head());
        Transcript.Text text = () -> new BufferedReader(source.open());
        if (Arff.matches(head)) {
            return declared(source, Arff.transcribe(text));
        }
        if (LibSvm.matches(head)) {
            return declared(source, LibSvm.transcribe(text, columns));
        }
        List<String> names = format.skip() == 0 ? Gslib.names(head) : List.of();
        if (!names.isEmpty()) {
            var header = new Header(names, Gslib.firstLine(names));
            return new Sheet(source, laidOut(' ', '.', Gslib.firstLine(names) - 1, List.of()), header, categories);
        }
        // One column of numbers with decimal commas is quoted in the same way.
        if (QuotedLines.matches(head, Numbers::isNumber)) {
            return new Sheet(source.withContents(QuotedLines.transcribe(text).file(), UTF_8), format, null, categories);
        }
        return new Sheet(source, format, null, categories);
    }

    private Sheet declared(Source source, Transcript transcript) {
        return new Sheet(
                source.withContents(transcript.file(), UTF_8),
                laidOut(',', '.', 0, transcript.categorical()),
                new Header(transcript.names(), 1),
                categories);
    }

    /** Returns the user's format with what the file itself settles. */
    private TableFormat laidOut(char delimiter, char decimal, int skip, List<String> categorical) {
        return new TableFormat(
                delimiter,
                decimal,
                format.encoding(),
                format.dateOrder(),
                format.header(),
                skip,
                format.missing(),
                Stream.concat(format.categorical().stream(), categorical.stream())
                        .toList(),
                format.sheet());
    }

    /** Drops the last line of the head if it may have been cut short. */
    private static List<String> wholeLines(String head) {
        List<String> lines = head.lines().toList();
        return head.length() < Source.HEAD_LENGTH || lines.size() < 2 ? lines : lines.subList(0, lines.size() - 1);
    }
}
