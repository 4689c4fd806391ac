package org.covsketch.cli.matrix;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.io.IOException;
import java.io.Reader;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.covsketch.cli.table.Digits;
import org.covsketch.cli.table.Source;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Memory;

/** Reads NIST's Matrix Market format: array or coordinate, with any entries but complex ones, and any symmetry. */
final class MatrixMarket {
    private static final int LONGEST_WORD = 1024;

    /** Fortran marks an exponent with D, and one of three digits with no letter at all. */
    private static final Pattern FORTRAN_EXPONENT = Pattern.compile("[dD]|(?<=\\d)(?=[-+]\\d{3}$)");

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

    /** Set by the first such number, to spare an exception for each. */
    private boolean inFortranStyle;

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
        boolean pattern = keyword("real", "double", "integer", "unsigned-integer", "pattern")
                .equals("pattern");
        if (pattern && !coordinate) {
            throw refusal("needs the coordinate format, since an array lists no places");
        }
        int mirror = switch (keyword("general", "symmetric", "hermitian", "skew-symmetric")) {
            case "general" -> 0;
            case "skew-symmetric" -> -1;
            default -> 1;
        };
        long rows = whole(0, Integer.MAX_VALUE);
        long columns = whole(0, Integer.MAX_VALUE);
        Stored.requireShape(source, rows, columns);
        if (mirror != 0 && rows != columns) {
            throw source.error(line, "a symmetric matrix must be square, not " + rows + " x " + columns);
        }
        long stored = mirror == 0 ? rows * columns : rows * (rows + mirror) / 2;
        long entries = coordinate ? whole(0, Long.MAX_VALUE) : stored;
        if (entries > source.mostCharacters() / 2) {
            throw source.error(line, "the file is too short for the " + entries + " entries that it declares");
        }
        Memory.require(
                (double) rows * columns, "the " + rows + " x " + columns + " matrix in " + source, "save it as .npy");
        Matrix matrix = Matrix.zeros((int) rows, (int) columns);
        if (coordinate) {
            readCoordinates(matrix, entries, pattern, mirror);
        } else {
            readArray(matrix, mirror);
        }
        if (advance(true)) {
            throw refusal("follows the last of the " + entries + " entries declared");
        }
        return Stored.of(matrix, digits.rounding());
    }

    private void readArray(Matrix matrix, int mirror) throws IOException {
        for (int j = 0; j < matrix.columns(); j++) {
            int top = mirror == 0 ? 0 : j;
            for (int i = mirror < 0 ? top + 1 : top; i < matrix.rows(); i++) {
                addEntry(matrix, i, j, entry(), mirror);
            }
        }
    }

    /** Repeated entries add up, as they do in SciPy and MATLAB. */
    private void readCoordinates(Matrix matrix, long entries, boolean pattern, int mirror) throws IOException {
        int side = 0;
        for (long k = 0; k < entries; k++) {
            int i = (int) whole(1, matrix.rows()) - 1;
            int j = (int) whole(1, matrix.columns()) - 1;
            if (mirror != 0 && side * Integer.signum(i - j) < 0) {
                throw source.error(line, "a symmetric file must list one triangle only; call it general");
            }
            side = i == j ? side : Integer.signum(i - j);
            addEntry(matrix, i, j, pattern ? 1 : entry(), mirror);
        }
    }

    /** Adds {@code mirror} times the value across the diagonal too. */
    private static void addEntry(Matrix matrix, int i, int j, double value, int mirror) {
        matrix.add(i, j, value);
        if (mirror != 0 && i != j) {
            matrix.add(j, i, mirror * value);
        }
    }

    private double entry() throws IOException {
        double value = number();
        digits.see(word, 0, length);
        return value;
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
        double value = inFortranStyle ? parseFortran() : parse();
        if (!Double.isFinite(value) || word[length - 1] > '9') {
            throw refusal("is not a finite number");
        }
        return value;
    }

    private double parse() {
        try {
            return JavaDoubleParser.parseDouble(word, 0, length);
        } catch (NumberFormatException _) {
            inFortranStyle = true;
            return parseFortran();
        }
    }

    private double parseFortran() {
        try {
            return JavaDoubleParser.parseDouble(
                    FORTRAN_EXPONENT.matcher(new String(word, 0, length)).replaceFirst("e"));
        } catch (NumberFormatException _) {
            return Double.NaN;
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
