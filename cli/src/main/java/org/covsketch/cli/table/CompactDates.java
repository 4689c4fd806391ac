package org.covsketch.cli.table;

import java.time.YearMonth;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Dates with no separators, from 200107 to 20010702T120000Z. Most are also numbers, so their column decides. */
final class CompactDates {
    private static final Pattern PARTS = Pattern.compile("(1[7-9]\\d\\d|2[01]\\d\\d)(0[1-9]|1[0-2])"
            + "(?:([0-3]\\d)(?:[T ]?([01]\\d|2[0-4])(?::?([0-5]\\d)(?::?([0-5]\\d))?)?Z?)?)?(?:\\.0)?");

    private CompactDates() {}

    /** Returns the date as ISO 8601 writes it with separators, or null if the cell is not such a date. */
    static @Nullable String expand(String cell) {
        if (cell.length() < 6 || !Character.isDigit(cell.charAt(4))) {
            return null;
        }
        Matcher parts = PARTS.matcher(cell);
        if (!parts.matches()) {
            return null;
        }
        String day = part(parts, 3, "01");
        YearMonth month = YearMonth.of(Integer.parseInt(parts.group(1)), Integer.parseInt(parts.group(2)));
        if (!month.isValidDay(Integer.parseInt(day))) {
            return null;
        }
        String date = month + "-" + day;
        return parts.group(4) == null
                ? date
                : date + "T" + parts.group(4) + ":" + part(parts, 5, "00") + ":" + part(parts, 6, "00");
    }

    private static String part(Matcher parts, int group, String absent) {
        return parts.group(group) == null ? absent : parts.group(group);
    }
}
