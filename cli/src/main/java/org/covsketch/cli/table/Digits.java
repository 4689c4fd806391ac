package org.covsketch.cli.table;

/** Watches how many digits a text file prints, to tell how its numbers were rounded. */
public final class Digits {
    /** Numbers as short as 0.25 were more likely typed than rounded. */
    private static final int FEWEST_ROUNDED = 4;

    private static final double DOUBLE_ROUNDING = 0x1p-53;

    private int most;
    private boolean fractional;

    /** Counts the significant digits of one number. */
    public void see(char[] chars, int from, int to) {
        int digits = 0;
        for (int i = from; i < to && !startsExponent(chars[i], digits); i++) {
            digits += chars[i] <= '9' && chars[i] >= (digits == 0 ? '1' : '0') ? 1 : 0;
            fractional |= chars[i] == '.' || chars[i] == ',';
        }
        most = Math.max(most, digits);
    }

    /** Fortran writes D for E, or leaves only the sign. */
    private static boolean startsExponent(char c, int digits) {
        return c > '9' ? c == 'e' || c == 'E' || c == 'd' || c == 'D' : digits > 0 && (c == '-' || c == '+');
    }

    /** Returns the rounding error relative to the largest number. Whole and very short numbers count as exact. */
    public double rounding() {
        return fractional && most >= FEWEST_ROUNDED
                ? Math.max(DOUBLE_ROUNDING, 5 * Math.pow(10, -most))
                : DOUBLE_ROUNDING;
    }
}
