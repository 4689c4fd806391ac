package org.covsketch.cli.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.regex.Pattern;

/** Numbers and messages as people read them, whatever the machine's locale. */
public final class Words {
    private static final Pattern LONG_NUMBER = Pattern.compile("\\d+\\.\\d{5,}(?:[eE]-?\\d+)?");
    private static final Pattern BREAKS = Pattern.compile("[\\p{Cc}\\u2028\\u2029]+");
    private static final List<String> SIZES = List.of("bytes", "KB", "MB", "GB", "TB");

    private Words() {}

    /** Returns a number to three digits. */
    public static String rough(double value) {
        return rounded(value, 3);
    }

    /** Returns a number to five digits. */
    public static String number(double value) {
        return rounded(value, 5);
    }

    /** Returns a number to eight digits. */
    public static String precise(double value) {
        return rounded(value, 8);
    }

    /** Returns a text with its long decimals cut as by {@link #number}. */
    public static String shortenNumbers(String text) {
        return LONG_NUMBER.matcher(text).replaceAll(match -> number(Double.parseDouble(match.group())));
    }

    /** Returns, say, {@code 1 row} or {@code 50,000 rows}. */
    public static String count(long count, String noun) {
        var digits = new StringBuilder().append(count);
        for (int place = digits.length() - 3; place > 0; place -= 3) {
            digits.insert(place, ',');
        }
        return digits + " " + noun + (count == 1 ? "" : "s");
    }

    /** Returns a size in the largest unit that it fills. */
    public static String bytes(double bytes) {
        int unit = Math.clamp(Math.getExponent(bytes) / 10, 0, SIZES.size() - 1);
        return rough(Math.scalb(bytes, -10 * unit)) + " " + SIZES.get(unit);
    }

    /** Replaces line ends and terminal controls, which a file's or a column's name may hold. */
    public static String oneLine(String text) {
        return BREAKS.matcher(text).replaceAll(" ");
    }

    private static String rounded(double value, int digits) {
        if (!Double.isFinite(value)) {
            return "undefined";
        }
        BigDecimal rounded =
                BigDecimal.valueOf(value).round(new MathContext(digits)).stripTrailingZeros();
        int exponent = rounded.precision() - rounded.scale() - 1;
        return exponent >= -4 && exponent < Math.max(6, digits)
                ? rounded.toPlainString()
                : rounded.scaleByPowerOfTen(-exponent).toPlainString() + "e" + exponent;
    }
}
