package org.covsketch.cli.matrix;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.io.IOException;
import java.io.Reader;
import java.util.List;
import java.util.Locale;
import org.covsketch.cli.table.Digits;
import org.covsketch.cli.table.Source;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Memory;

/** Reads NIST's Matrix Market format: array or coordinate, real or integer, general or symmetric. */
final class MatrixMarket {
    private static final int LONGEST_WORD = 1024;

    private final Source source;
    private final Reader text;
    private final char[] buffer = new char[1 << 16];
    private final char[] word = new char[LONGEST_WORD];
    private final Digits digits = new Digits();
    private int position;
    private int limit;
    private int length;
    private long line = 1;
    private int next = ' ';

    private MatrixMarket(Source source, Reader text) {
        this.source = source;
        this.text = text;
    }

    static Stored read(Source source) throws IOException {
        try (Reader text = source.open()) {
            return new MatrixMarket(source, text).matrix();
        }
    }

    private Stored matrix() throws IOException {
        keyword("%%matrixmarket");
        keyword("matrix");
        boolean coordinate = keyword("array", "coordinate").equals("coordinate");
        keyword("real", "double", "integer");
        boolean symmetric = keyword("general", "symmetric").equals("symmetric");
        long rows = whole(0, Integer.MAX_VALUE);
        long columns = whole(0, Integer.MAX_VALUE);
        MatrixReader.requireShape(source, rows, columns);
        if (symmetric && rows != columns) {
            throw source.error(line, "a symmetric matrix must be square, not " + rows + " x " + columns);
        }
        long stored = symmetric ? rows * (rows + 1) / 2 : rows * columns;
        long entries = coordinate ? whole(0, Long.MAX_VALUE) : stored;
        if (entries > source.mostCharacters() / 2) {
            throw source.error(line, "the file is too short for the " + entries + " entries that it declares");
        }
        Memory.require(
                (double) rows * columns, "the " + rows + " x " + columns + " matrix in " + source, "save it as .npy");
        Matrix matrix = Matrix.zeros((int) rows, (int) columns);
        if (coordinate) {
            readCoordinates(matrix, entries, symmetric);
        } else {
            readArray(matrix, symmetric);
        }
        if (advance(true)) {
            throw refusal("follows the last of the " + entries + " entries declared");
        }
        return Stored.of(matrix, digits.rounding());
    }

    private void readArray(Matrix matrix, boolean symmetric) throws IOException {
        for (int j = 0; j < matrix.columns(); j++) {
            for (int i = symmetric ? j : 0; i < matrix.rows(); i++) {
                addEntry(matrix, i, j, symmetric);
            }
        }
    }

    /** Repeated entries add up, as they do in SciPy and MATLAB. */
    private void readCoordinates(Matrix matrix, long entries, boolean symmetric) throws IOException {
        int side = 0;
        for (long k = 0; k < entries; k++) {
            int i = (int) whole(1, matrix.rows()) - 1;
            int j = (int) whole(1, matrix.columns()) - 1;
            if (symmetric && side * Integer.signum(i - j) < 0) {
                throw source.error(line, "a symmetric file must list one triangle only; call it general");
            }
            side = i == j ? side : Integer.signum(i - j);
            addEntry(matrix, i, j, symmetric);
        }
    }

    private void addEntry(Matrix matrix, int i, int j, boolean symmetric) throws IOException {
        double value = number();
        digits.see(word, 0, length);
        matrix.add(i, j, value);
        if (symmetric && i != j) {
            matrix.add(j, i, value);
        }
    }

    private String keyword(String... choices) throws IOException {
        String keyword = advance(false) ? new String(word, 0, length).toLowerCase(Locale.ROOT) : "";
        if (!List.of(choices).contains(keyword)) {
            throw refusal("is where the Matrix Market banner needs " + String.join(" or ", choices));
        }
        return keyword;
    }

    private long whole(long least, long most) throws IOException {
        double value = number();
        long whole = (long) value;
        if (value != Math.rint(value) || whole < least || whole > most) {
            throw refusal("is not a whole number from " + least + " to " + most);
        }
        return whole;
    }

    private double number() throws IOException {
        if (!advance(true)) {
            throw source.error(line, "the file ends before its last entry");
        }
        try {
            double value = JavaDoubleParser.parseDouble(word, 0, length);
            if (Double.isFinite(value) && word[length - 1] <= '9') {
                return value;
            }
            throw refusal("is not a finite number");
        } catch (NumberFormatException _) {
            throw refusal("is not a finite number");
        }
    }

    private IllegalArgumentException refusal(String complaint) {
        return source.error(line, new String(word, 0, length), complaint);
    }

    /** Reads the next word, and returns whether there was one. */
    private boolean advance(boolean skipComments) throws IOException {
        for (boolean comment = false;
                next >= 0 && (comment || next <= ' ' || (skipComments && next == '%'));
                next = read()) {
            comment = next != '\n' && next != '\r' && (comment || next == '%');
            line += next == '\n' ? 1 : 0;
        }
        for (length = 0; next > ' '; next = read()) {
            if (length == LONGEST_WORD) {
                throw refusal("is longer than the limit of " + LONGEST_WORD + " characters");
            }
            word[length++] = (char) next;
        }
        return length > 0;
    }

    private int read() throws IOException {
        if (position >= limit) {
            position = 0;
            limit = text.read(buffer);
        }
        return limit < 0 ? -1 : buffer[position++];
    }
}
