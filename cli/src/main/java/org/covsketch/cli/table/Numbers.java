package org.covsketch.cli.table;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Numbers as they are written with one decimal mark. What is not a number gives NaN. */
enum Numbers {
    POINT('.', ','),
    COMMA(',', '.');

    /** A double holds any number of this many digits exactly. */
    static final int EXACT_DIGITS = 15;

    private static final int LONGEST_DECORATED = 100;
    private static final double[] POWERS_OF_TEN = {
        1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15
    };

    private final char mark;
    private final char thousands;
    private final Pattern decorated;

    Numbers(char mark, char thousands) {
        this.mark = mark;
        this.thousands = thousands;
        String separator = "[" + thousands + " '’]";
        String grouped = "[1-9]\\d{0,2}(?:" + separator + "\\d{3})+|[1-9]\\d?(?:" + separator + "\\d\\d)+" + separator
                + "\\d{3}";
        decorated = Pattern.compile("(?<before>[-+(]?(?:\\p{Sc} ?)?|\\p{Sc} ?[-(])(?<whole>" + grouped + "|\\d*)"
                + "(?<rest>(?:[" + mark + "]\\d*)?(?:[eEdD][-+]\\d+|[eE]\\d+)?)(?<unit> ?[%\\p{Sc}])?(?<after>[-)]?)");
    }

    static boolean isNumber(String text) {
        return !Double.isNaN(parseEither(text));
    }

    static double parseEither(String text) {
        double value = POINT.parse(text);
        return Double.isNaN(value) ? COMMA.parse(text) : value;
    }

    double parse(String text) {
        return parse(text.toCharArray(), 0, text.length());
    }

    double parse(char[] chars, int from, int to) {
        double plain = parsePlain(chars, from, to);
        return Double.isNaN(plain) ? parseAny(chars, from, to) : plain;
    }

    char mark() {
        return mark;
    }

    /** Both the digits and the power of ten are exact, so one division rounds correctly (Clinger 1990). */
    static double scaled(long digits, int decimals) {
        return (double) digits / POWERS_OF_TEN[decimals];
    }

    /** Reads up to {@link #EXACT_DIGITS} digits with at most a sign and a mark, or returns NaN. */
    private double parsePlain(char[] chars, int from, int to) {
        int start = skipSign(chars, from, to), point = -1;
        long digits = 0;
        for (int i = start; i < to; i++) {
            char digit = (char) (chars[i] - '0');
            if (digit <= 9) {
                digits = 10 * digits + digit;
            } else if (chars[i] == mark && point < 0) {
                point = i;
            } else {
                return Double.NaN;
            }
        }
        int count = to - start - (point < 0 ? 0 : 1);
        if (count == 0 || count > EXACT_DIGITS) {
            return Double.NaN;
        }
        double size = scaled(digits, point < 0 ? 0 : to - 1 - point);
        return chars[from] == '-' ? -size : size;
    }

    private double parseAny(char[] chars, int from, int to) {
        int start = skipSign(chars, from, to);
        int point = skipDigits(chars, start, to);
        boolean marked = point < to && chars[point] == mark;
        int end = marked ? skipDigits(chars, point + 1, to) : point;
        if (end - start == (marked ? 1 : 0) || (end < to && !isExponent(chars, end, to))) {
            return from == to || to - from > LONGEST_DECORATED || hasOtherMark(chars, point, to)
                    ? Double.NaN
                    : parseDecorated(new String(chars, from, to - from));
        }
        if (!marked || mark == '.') {
            return JavaDoubleParser.parseDouble(chars, from, to - from);
        }
        chars[point] = '.';
        double value = JavaDoubleParser.parseDouble(chars, from, to - from);
        chars[point] = mark;
        return value;
    }

    /** Whether the rest is the other decimal mark and digits that cannot be thousands. It spares a slow search. */
    private boolean hasOtherMark(char[] chars, int from, int to) {
        return from < to && chars[from] == thousands && skipDigits(chars, from + 1, to) == to && to - from - 1 != 3;
    }

    /** Reads thousands separators, currency and per cent signs, and the minus signs of typesetters and accountants. */
    private double parseDecorated(String text) {
        if (!Text.mayHoldDigit(text)) {
            return Double.NaN;
        }
        Matcher parts = decorated.matcher(Text.normalize(text).replace('−', '-').replace('–', '-'));
        if (!parts.matches()) {
            return Double.NaN;
        }
        String digits = parts.group("whole").replaceAll("\\D", "")
                + parts.group("rest").replace(mark, '.').replaceAll("[dD]", "e");
        String signs = parts.group("before").replaceAll("[^-(]", "") + parts.group("after");
        if (!digits.matches("\\.?\\d.*") || !(signs.isEmpty() || signs.equals("-") || signs.equals("()"))) {
            return Double.NaN;
        }
        double size = JavaDoubleParser.parseDouble(digits) / (text.contains("%") ? 100 : 1);
        return signs.isEmpty() ? size : -size;
    }

    private static boolean isExponent(char[] chars, int from, int to) {
        int digits = skipSign(chars, from + 1, to);
        return (chars[from] == 'e' || chars[from] == 'E') && digits < to && skipDigits(chars, digits, to) == to;
    }

    private static int skipSign(char[] chars, int from, int to) {
        return from < to && (chars[from] == '-' || chars[from] == '+') ? from + 1 : from;
    }

    private static int skipDigits(char[] chars, int from, int to) {
        int i = from;
        while (i < to && chars[i] >= '0' && chars[i] <= '9') {
            i++;
        }
        return i;
    }
}
