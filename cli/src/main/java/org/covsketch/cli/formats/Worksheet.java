package org.covsketch.cli.formats;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.zip.ZipFile;
import javax.xml.stream.XMLStreamException;
import org.jspecify.annotations.Nullable;

/** A sheet of a workbook. Numbers keep all their digits, whatever the sheet shows, and a formula is its stored result. */
record Worksheet(String part, List<String> strings, List<CellStyle> styles, boolean from1904, char decimal) {
    private static final int ROWS_EXAMINED = 200;
    private static final int MOST_ROWS = 1 << 20, MOST_COLUMNS = 1 << 14;

    /** More empty columns than this are no part of a table's layout, and are closed up. */
    private static final int MOST_EMPTY_COLUMNS = 256;

    /** A time of day that is more days than this is a date as well. */
    private static final int DAYS_OF_A_CLOCK = 366;

    private static final long MILLISECONDS_A_DAY = 86_400_000;

    boolean holdsNumbers(ZipFile zip) throws IOException, XMLStreamException {
        int found = 0;
        try (var xml = new XmlPart(zip, part)) {
            for (int rows = 0; rows < ROWS_EXAMINED && found < 2 && xml.find("row", "sheetData"); rows++) {
                found += cells(xml).stream().anyMatch(Cell::numeric) ? 1 : 0;
            }
        }
        return found == 2;
    }

    /** A sheet stores no empty cells, and its merged ones last, so a first reading finds the layout. */
    Records records(ZipFile zip, Path file, Consumer<String> warnings) throws IOException, XMLStreamException {
        var used = new BitSet();
        Map<Place, Integer> mergedDownTo = new HashMap<>();
        long rows = 0;
        String unsolved = null;
        try (var xml = new XmlPart(zip, part)) {
            for (int row = 0; xml.find("row", "sheetData"); rows++) {
                row = number(xml, row);
                for (Cell cell : cells(xml)) {
                    if (cell.unsolved || !cell.text.isBlank()) {
                        used.set(cell.column);
                    }
                    unsolved = unsolved == null && cell.unsolved ? Place.letters(cell.column) + row : unsolved;
                }
            }
            while (xml.find("mergeCell", "")) {
                String[] ends = xml.attribute("ref", "").split(":", -1);
                mergedDownTo.put(Place.of(ends[0]), Place.of(ends[ends.length - 1]).row);
            }
        }
        int first = Math.max(0, used.nextSetBit(0));
        int[] columns = (used.length() - first - used.cardinality() > MOST_EMPTY_COLUMNS
                        ? used.stream()
                        : IntStream.range(first, used.length()))
                .toArray();
        Unpacking.requireCells(rows, columns.length);
        if (unsolved != null) {
            warnings.accept("formulas with no stored result, first in cell " + unsolved
                    + ", are missing values; saving the workbook from a spreadsheet stores the results");
        }
        return new Records(List.of(), () -> new Reading(Zip.open(file), columns, mergedDownTo));
    }

    private static int number(XmlPart xml, int previous) throws IOException {
        int row = Integer.parseInt(xml.attribute("r", Integer.toString(previous + 1)));
        requireInside(row >= 1 && row <= MOST_ROWS);
        return row;
    }

    private List<Cell> cells(XmlPart xml) throws IOException, XMLStreamException {
        List<Cell> cells = new ArrayList<>();
        for (int column = 0; xml.find("c", "row"); column++) {
            String reference = xml.attribute("r", ""), type = xml.attribute("t", "n"), value = "";
            int style = Integer.parseInt(xml.attribute("s", "0"));
            column = reference.isEmpty() ? column : Place.of(reference).column;
            requireInside(column >= 0 && column < MOST_COLUMNS);
            boolean formula = false;
            for (String name = xml.next("c"); !name.isEmpty(); name = xml.next("c")) {
                formula |= name.equals("f");
                value = name.equals("v") ? xml.text() : name.equals("is") ? xml.runs() : value;
            }
            boolean stored = !value.isEmpty();
            cells.add(new Cell(
                    column,
                    stored ? text(type, value, style < styles.size() ? styles.get(style) : CellStyle.NUMBER) : "",
                    stored && (type.equals("n") || type.equals("d")),
                    formula && !stored && !type.equals("str")));
        }
        return cells;
    }

    private String text(String type, String value, CellStyle style) {
        return switch (type) {
            case "s" -> strings.get(Integer.parseInt(value.strip()));
            case "b" -> String.valueOf(value.equals("1"));
            case "n" -> text(Double.parseDouble(value), style);
            default -> value;
        };
    }

    private String text(double value, CellStyle style) {
        if (style == CellStyle.NUMBER || value < 0) {
            // A sheet stores 0.1 as 0.10000000000000001.
            return value == Math.rint(value) && Math.abs(value) < 1e15
                    ? Long.toString((long) value)
                    : Double.toString(value).replace('.', decimal);
        }
        Duration elapsed = Duration.ofMillis(Math.round(value * MILLISECONDS_A_DAY));
        if (style == CellStyle.TIME && value < DAYS_OF_A_CLOCK) {
            return LocalTime.MIDNIGHT.plus(elapsed) + (elapsed.toDays() == 0 ? "" : "+" + elapsed.toDays() + "d");
        }
        // Spreadsheets count a 29 February 1900, as day 60.
        return Declared.spelled((from1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, value < 61 ? 31 : 30))
                .atStartOfDay()
                .plus(elapsed));
    }

    private static void requireInside(boolean inside) throws IOException {
        if (!inside) {
            throw new IOException("it has a cell outside the bounds of a sheet");
        }
    }

    /** The rows in some columns. A cell that is merged downwards fills each of its rows. */
    private final class Reading implements Records.Cursor {
        private final ZipFile zip;
        private final int[] columns, heldUntil;
        private final Map<Place, Integer> mergedDownTo;
        private final String[] texts;
        private @Nullable XmlPart xml;
        private int row;

        Reading(ZipFile zip, int[] columns, Map<Place, Integer> mergedDownTo) {
            this.zip = zip;
            this.columns = columns;
            this.mergedDownTo = mergedDownTo;
            heldUntil = new int[columns.length];
            texts = new String[columns.length];
        }

        @Override
        public @Nullable List<String> next() throws IOException {
            try {
                xml = xml != null ? xml : new XmlPart(zip, part);
                if (!xml.find("row", "sheetData")) {
                    return null;
                }
                row = number(xml, row);
                Arrays.setAll(texts, k -> row <= heldUntil[k] ? texts[k] : "");
                for (Cell cell : cells(xml)) {
                    int k = Arrays.binarySearch(columns, cell.column);
                    if (k >= 0 && row > heldUntil[k]) {
                        texts[k] = cell.text;
                        heldUntil[k] = mergedDownTo.getOrDefault(new Place(row, cell.column), 0);
                    }
                }
                return Arrays.asList(texts);
            } catch (XMLStreamException e) {
                throw Unpacking.damaged("workbook", e);
            }
        }

        @Override
        public long line() {
            return row;
        }

        @Override
        public void close() throws IOException {
            zip.close();
        }
    }

    /** A cell is unsolved if it has a formula and no result. */
    private record Cell(int column, String text, boolean numeric, boolean unsolved) {}

    /** A row from 1, and a column from 0. */
    private record Place(int row, int column) {
        static Place of(String reference) {
            int column = 0, i = 0;
            for (; reference.charAt(i) >= 'A'; i++) {
                column = 26 * column + reference.charAt(i) - 'A' + 1;
            }
            return new Place(Integer.parseInt(reference.substring(i)), column - 1);
        }

        static String letters(int column) {
            return (column < 26 ? "" : letters(column / 26 - 1)) + (char) ('A' + column % 26);
        }
    }
}
