package org.covsketch.cli.table;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import org.jspecify.annotations.Nullable;

/**
 * Parses lines of plain numbers straight from their bytes: signs, digits, a decimal mark and exponents, or empty and NA
 * for a missing value. It gives the values that {@link Numbers} gives, and declines any other line.
 */
final class PlainLines {
    private static final int DECLINED = -1;

    private final byte delimiter;
    private final byte mark;
    private final double[] @Nullable [] columns;

    /**
     * Makes a parser.
     *
     * @param columns for each column of the table, where its values go; null for one that is not wanted
     */
    PlainLines(char delimiter, Numbers numbers, double[] @Nullable [] columns) {
        this.delimiter = (byte) delimiter;
        this.mark = (byte) numbers.mark();
        this.columns = columns;
    }

    /** Parses lines, each ending in a line feed, into the rows from {@code first} on. Returns false if it declines one. */
    boolean parse(byte[] bytes, int first, int lines) {
        for (int row = first, at = 0; row < first + lines; row++) {
            at = line(bytes, at, row);
            if (at == DECLINED) {
                return false;
            }
        }
        return true;
    }

    /** Returns the start of the next line. A line that starts with a word or an empty cell may be no row of data. */
    private int line(byte[] bytes, int start, int row) {
        int at = skipSpaces(bytes, start);
        if (bytes[at] < '+' || bytes[at] > '9' || bytes[at] == delimiter) {
            return DECLINED;
        }
        for (int column = 0; ; column++) {
            double[] values = columns[column];
            int end = values == null ? skipCell(bytes, at) : number(bytes, at, values, row);
            if (end == DECLINED || (end == at && delimiter == ' ')) {
                return DECLINED;
            }
            at = skipSpaces(bytes, end);
            if (column == columns.length - 1) {
                at += bytes[at] == '\r' ? 1 : 0;
                return bytes[at] == '\n' ? at + 1 : DECLINED;
            }
            if (delimiter == ' ' ? at == end : bytes[at++] != delimiter) {
                return DECLINED;
            }
            at = skipSpaces(bytes, at);
        }
    }

    /** Stores the number that starts here, and returns its end. */
    private int number(byte[] bytes, int start, double[] values, int row) {
        int first = bytes[start] == '-' || bytes[start] == '+' ? start + 1 : start, at = first, decimals = 0;
        long digits = 0;
        for (char digit; (digit = (char) (bytes[at] - '0')) <= 9; at++) {
            digits = 10 * digits + digit;
        }
        int whole = at - first;
        if (bytes[at] == mark) {
            int point = ++at;
            for (char digit; (digit = (char) (bytes[at] - '0')) <= 9; at++) {
                digits = 10 * digits + digit;
            }
            decimals = at - point;
        }
        if (whole + decimals == 0) {
            values[row] = Double.NaN;
            return at > start ? DECLINED : skipMarker(bytes, at);
        }
        if (whole + decimals > Numbers.EXACT_DIGITS || (bytes[at] | ' ') == 'e') {
            return longNumber(bytes, start, first + whole, at, values, row);
        }
        double size = Numbers.scaled(digits, decimals);
        values[row] = bytes[start] == '-' ? -size : size;
        return at;
    }

    /** Takes a number with many digits or an exponent, given where its mark would be and where its digits end. */
    private int longNumber(byte[] bytes, int start, int point, int digitsEnd, double[] values, int row) {
        int end = digitsEnd;
        if ((bytes[end] | ' ') == 'e') {
            end += bytes[end + 1] == '-' || bytes[end + 1] == '+' ? 2 : 1;
            int exponent = end;
            while (bytes[end] >= '0' && bytes[end] <= '9') {
                end++;
            }
            if (end == exponent) {
                return DECLINED;
            }
        }
        byte original = bytes[point];
        bytes[point] = point < digitsEnd ? (byte) '.' : original;
        values[row] = JavaDoubleParser.parseDouble(bytes, start, end - start);
        bytes[point] = original;
        return Double.isFinite(values[row]) ? end : DECLINED;
    }

    private static int skipMarker(byte[] bytes, int at) {
        return bytes[at] == 'N' && bytes[at + 1] == 'A' ? at + 2 : at;
    }

    /** Stops at a quote, a control character or a byte that is not ASCII, so that the line is declined. */
    private int skipCell(byte[] bytes, int start) {
        int at = start;
        while (bytes[at] >= ' ' && bytes[at] != delimiter && bytes[at] != '"') {
            at++;
        }
        return at;
    }

    private int skipSpaces(byte[] bytes, int start) {
        int at = start;
        while (bytes[at] == ' ' || (delimiter == ' ' && bytes[at] == '\t')) {
            at++;
        }
        return at;
    }
}
