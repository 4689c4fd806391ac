package org.covsketch.cli.table;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Memory;

/**
 * A table that is all finite numbers, apart from any header and index column.
 *
 * @param values the numbers
 * @param rounding their relative rounding error, from the digits printed
 * @param mayStartWithHeader whether the first row was taken for data, but is the 0, 1, … that pandas writes for names
 */
public record NumericTable(Matrix values, double rounding, boolean mayStartWithHeader) {
    /** Reads one, or throws {@link IllegalArgumentException} with the place of a cell that is no number. */
    public static NumericTable read(Source source, TableFormat format) {
        var sheet = Formats.open(source, format, null);
        int[] columns = sheet.dataColumns();
        var survey = new Survey(sheet, columns);
        List<CellReader> readers = Arrays.stream(columns)
                .mapToObj(column -> survey.reader(column, Schema.Kind.NUMBER, null))
                .toList();
        var digits = new Digits();
        var entries = DoubleStream.builder();
        int count = 0;
        try (Rows rows = sheet.open()) {
            for (Row row = sheet.next(rows); row != null; row = sheet.next(rows)) {
                count++;
                Memory.require(3.0 * count * columns.length, "reading " + source, "save it as .npy");
                for (CellReader reader : readers) {
                    entries.add(entry(reader, row));
                    digits.see(row.chars(), row.start(reader.column()), row.end(reader.column()));
                }
            }
        }
        Matrix values = Matrix.zeros(count, columns.length);
        var next = entries.build().iterator();
        for (int i = 0; i < count; i++) {
            for (int j = 0; j < columns.length; j++) {
                values.set(i, j, next.nextDouble());
            }
        }
        boolean numbered = count > 1 && IntStream.range(0, columns.length).allMatch(j -> values.get(0, j) == j);
        return new NumericTable(values, digits.rounding(), numbered && format.header() == null && !sheet.hasHeader());
    }

    private static double entry(CellReader reader, Row row) {
        double value = reader.numbers().parse(row.chars(), row.start(reader.column()), row.end(reader.column()));
        if (!Double.isFinite(value)) {
            throw reader.error(row, "is not a finite number, as every entry of a matrix must be");
        }
        return value;
    }
}
