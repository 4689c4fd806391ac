package org.covsketch.cli.transcript;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** A sheet of an .xlsx workbook. Numbers keep all their digits, whatever the sheet shows, and a formula is its result. */
public final class Workbook {
    private static final int ROWS_EXAMINED = 200;
    private static final int MOST_ROWS = 1 << 20;
    private static final int MOST_COLUMNS = 1 << 14;

    private final char decimal;
    private final Map<Integer, Shown> formats = new HashMap<>();
    private final Consumer<String> warnings;
    private @Nullable String emptyFormula;

    private Workbook(char decimal, Consumer<String> warnings) {
        this.warnings = warnings;
        this.decimal = decimal;
    }

    /**
     * Copies a sheet, titles and all, with the given decimal mark.
     *
     * @param name the sheet's name or number, or null for the first visible one that holds numbers
     */
    public static Transcript transcribe(Path file, @Nullable String name, char decimal, Consumer<String> warnings)
            throws IOException {
        Zip.check(file);
        try (var book = new ReadableWorkbook(file.toFile(), new ReadingOptions(true, true))) {
            return new Workbook(decimal, warnings).copy(choose(book.getSheets().toList(), name, warnings));
        } catch (RuntimeException e) {
            throw Unpacking.damaged("workbook", e);
        } catch (IOException e) {
            throw e.getCause() == null ? e : Unpacking.damaged("workbook", e);
        }
    }

    private static Sheet choose(List<Sheet> all, @Nullable String name, Consumer<String> warnings) throws IOException {
        List<Sheet> visible = all.stream()
                .filter(sheet -> sheet.getVisibility() == SheetVisibility.VISIBLE)
                .toList();
        String listed =
                visible.stream().map(sheet -> "'" + sheet.getName() + "'").collect(Collectors.joining(", "));
        if (name == null && !visible.isEmpty()) {
            return visible.size() == 1 ? visible.getFirst() : firstWithNumbers(visible, listed, warnings);
        }
        return Stream.concat(
                        all.stream().filter(sheet -> sheet.getName().equalsIgnoreCase(name)),
                        visible.stream()
                                .filter(sheet -> String.valueOf(visible.indexOf(sheet) + 1)
                                        .equals(name)))
                .findFirst()
                .orElseThrow(() -> new IOException(
                        name == null
                                ? "it has no visible sheet"
                                : "it has no sheet '" + name + "'; its sheets are " + listed));
    }

    /** A cover or a sheet of notes often comes before the data. */
    private static Sheet firstWithNumbers(List<Sheet> sheets, String listed, Consumer<String> warnings)
            throws IOException {
        Sheet chosen = sheets.getFirst();
        for (Sheet sheet : sheets) {
            try (Stream<Row> rows = sheet.openStream()) {
                if (rows.limit(ROWS_EXAMINED)
                                .filter(Workbook::hasNumber)
                                .limit(2)
                                .count()
                        == 2) {
                    chosen = sheet;
                    break;
                }
            }
        }
        warnings.accept("reading '" + chosen.getName() + "' of the sheets " + listed + "; --sheet chooses another");
        return chosen;
    }

    private static boolean hasNumber(Row row) {
        return row.stream().anyMatch(cell -> cell != null && cell.getValue() instanceof BigDecimal);
    }

    /** A sheet stores no empty cells, so a first reading finds the columns that the rows must be padded to. */
    private Transcript copy(Sheet sheet) throws IOException {
        int first = MOST_COLUMNS, end = 0;
        long count = 0;
        try (Stream<Row> rows = sheet.openStream()) {
            for (Iterator<Row> next = rows.iterator(); next.hasNext(); count++) {
                Row row = next.next();
                if (row.getRowNum() > MOST_ROWS || row.getCellCount() > MOST_COLUMNS) {
                    throw new IOException("it has a cell outside the bounds of a sheet");
                }
                for (Cell cell : row) {
                    if (cell != null
                            && (cell.getFormula() != null || !cell.getText().isBlank())) {
                        first = Math.min(first, cell.getColumnIndex());
                        end = Math.max(end, cell.getColumnIndex() + 1);
                    }
                }
                Unpacking.requireCells(count, Math.max(0, end - first));
            }
        }
        try (Stream<Row> rows = sheet.openStream();
                var writer = new TranscriptWriter()) {
            List<String> cells = new ArrayList<>();
            for (Iterator<Row> next = rows.iterator(); next.hasNext(); cells.clear()) {
                Row row = next.next();
                for (int column = first; column < end; column++) {
                    cells.add(row.hasCell(column) ? text(row.getCell(column)) : "");
                }
                writer.write(row.getRowNum(), cells);
            }
            return writer.transcript(List.of(), List.of());
        }
    }

    private String text(Cell cell) {
        if (cell.getType() == CellType.FORMULA && cell.getValue() == null && emptyFormula == null) {
            emptyFormula = cell.getAddress().toString();
            warnings.accept("formulas with no stored result, first in cell " + emptyFormula
                    + ", are missing values; saving the workbook from a spreadsheet stores the results");
        }
        if (!(cell.getValue() instanceof BigDecimal number)) {
            return cell.getText();
        }
        Integer id = cell.getDataFormatId();
        Shown shown =
                id == null ? Shown.NUMBER : formats.computeIfAbsent(id, _ -> Shown.of(id, cell.getDataFormatString()));
        double value = number.doubleValue();
        if (shown == Shown.NUMBER || (shown == Shown.TIME && value < 0)) {
            // A sheet stores 0.1 as 0.10000000000000001.
            boolean whole = value == Math.rint(value) && Math.abs(value) < 1e15;
            return whole ? Long.toString((long) value) : Double.toString(value).replace('.', decimal);
        }
        LocalDateTime date = cell.asDate();
        if (shown == Shown.TIME && value < 1) {
            return date.toLocalTime().toString();
        }
        return date.toLocalTime().equals(LocalTime.MIDNIGHT)
                ? date.toLocalDate().toString()
                : date.toString();
    }

    /** What a cell's format makes of its number. A sheet stores dates and times as days. */
    private enum Shown {
        NUMBER,
        DATE,
        TIME;

        static Shown of(int id, @Nullable String format) {
            if (format == null) {
                // These built-in formats are the dates of East Asian locales, which the file does not spell out.
                return (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ? DATE : NUMBER;
            }
            String code = format.toLowerCase(Locale.ROOT);
            if (code.matches(".*\\[(h+|m+|s+)].*")) {
                return NUMBER; // A duration, which may be longer than a day.
            }
            String letters = code.replaceAll("\"[^\"]*\"|\\[[^]]*]|[\\\\_*].|general", "");
            if (letters.matches(".*[dy].*|[^hs]*mmm[^hs]*")) {
                return DATE;
            }
            return letters.matches(".*[hs].*") ? TIME : NUMBER;
        }
    }
}
