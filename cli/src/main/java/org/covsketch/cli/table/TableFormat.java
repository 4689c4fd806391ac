package org.covsketch.cli.table;

import java.nio.charset.Charset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the user has said about how a table is written. Whatever is null is found from the file.
 * @param kind the format of the file
 * @param delimiter the character between cells; a space stands for any run of spaces and tabs
 * @param decimal the decimal mark, a point or a comma
 * @param encoding the encoding of a file that has no byte-order mark
 * @param dateOrder how to read 01/02/03
 * @param header whether a row of names comes first
 * @param skip how many lines to ignore at the top
 * @param missing markers of a missing value, beside the usual ones
 * @param categorical columns to read as categories, whatever they hold
 * @param sheet the name or number of a workbook's sheet
 */
public record TableFormat(
        @Nullable Kind kind,
        @Nullable Character delimiter,
        @Nullable Character decimal,
        @Nullable Charset encoding,
        @Nullable DateOrder dateOrder,
        @Nullable Boolean header,
        int skip,
        List<String> missing,
        List<String> categorical,
        @Nullable String sheet) {
    /** Finds everything from the file. */
    public static final TableFormat DETECT =
            new TableFormat(null, null, null, null, null, null, 0, List.of(), List.of(), null);

    /** Checks the choices. */
    public TableFormat {
        if (delimiter != null && "\"\r\n".indexOf(delimiter) >= 0) {
            throw new IllegalArgumentException("--delimiter cannot be a quote or a line end");
        }
        if (decimal != null && decimal != '.' && decimal != ',') {
            throw new IllegalArgumentException("--decimal must be point or comma, not " + decimal);
        }
        if (skip < 0) {
            throw new IllegalArgumentException("--skip must not be negative, but is " + skip);
        }
        missing = List.copyOf(missing);
        categorical = List.copyOf(categorical);
    }

    /** The formats of a table. Any delimited text is CSV. */
    public enum Kind {
        CSV,
        PARQUET,
        XLSX,
        ARFF,
        LIBSVM,
        GSLIB
    }

    /** The order of day, month and year in a date that is all digits and does not start with a full year. */
    public enum DateOrder {
        DMY,
        MDY,
        YMD
    }
}
