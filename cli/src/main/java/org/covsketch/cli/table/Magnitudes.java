package org.covsketch.cli.table;

import java.math.BigDecimal;

/** Numbers that end in a letter for their size, as 4.99K for 4990. */
final class Magnitudes {
    private static final String LETTERS = "KMBT";

    private Magnitudes() {}

    static boolean isAbbreviated(String cell) {
        return !Double.isNaN(parse(cell, Numbers.POINT)) || !Double.isNaN(parse(cell, Numbers.COMMA));
    }

    /** Returns NaN for any other cell. Only k may be small, since m and t are more often metres and tonnes. */
    static double parse(String cell, Numbers numbers) {
        int last = cell.length() - 1;
        int thousands = last < 1 ? 0 : 1 + LETTERS.indexOf(cell.endsWith("k") ? 'K' : cell.charAt(last));
        // With a space before it, as in 300 K, the letter is a unit.
        if (thousands == 0 || !Character.isDigit(cell.charAt(last - 1))) {
            return Double.NaN;
        }
        double size = numbers.parse(cell.substring(0, last));
        // Moving the decimal point is exact, where multiplying would make 4.02K into 4019.9999999999995.
        return Double.isFinite(size)
                ? BigDecimal.valueOf(size).scaleByPowerOfTen(3 * thousands).doubleValue()
                : Double.NaN;
    }
}
