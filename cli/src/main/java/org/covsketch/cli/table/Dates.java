package org.covsketch.cli.table;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.Month;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.covsketch.cli.table.TableFormat.DateOrder;
import org.covsketch.kernel.CalendarYears;
import org.jspecify.annotations.Nullable;

/** Dates as years and times of day as hours, whatever the machine's locale and zone. Anything else gives NaN. */
final class Dates {
    private static final int LONGEST = 64;
    private static final int FIRST_SHORT_YEAR = 1969;
    private static final double SECONDS_PER_DAY = 86_400;

    private static final String CLOCK = "(?<hour>\\d\\d?)(?<colon>[:.])(?<minute>[0-5]\\d)"
            + "(?:\\k<colon>(?<second>(?:[0-5]\\d|60)(?:[.,]\\d+)?))? ?(?<half>[ap]m)?";
    private static final Pattern TIME = Pattern.compile(CLOCK + "(?:\\+(?<days>\\d{1,3})d)?", Pattern.CASE_INSENSITIVE);

    /** Two or three parts, each digits or a word, then perhaps a time and an offset. */
    private static final Pattern DATE = Pattern.compile(
            "(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?(?<a>\\d{1,4}|[a-z]{3,9})(?:st|nd|rd|th)?(?<gap>[-/. ]|\\. )"
                    + "(?<b>\\d{1,4}|[a-z]{3,9}|q[1-4])(?:st|nd|rd|th)?(?:(?:[-/. ]|[.,] )(?<c>\\d{1,4}))?"
                    + "(?:(?:t|,? +)" + CLOCK + " ?(?:z|utc|gmt)?(?<offset>[-+]\\d\\d(?::?\\d\\d)?)?)?",
            Pattern.CASE_INSENSITIVE);

    static final Pattern WEEK = Pattern.compile("(\\d{4})(-?)W(\\d\\d)(?:\\2([1-7]))?");

    private static final int DAYLIGHT_SAVING = 3600;

    private Dates() {}

    static boolean isDate(String text) {
        return !Double.isNaN(years(text, DateOrder.DMY)) || !Double.isNaN(years(text, DateOrder.MDY));
    }

    /** Returns the year plus the share of it that has passed, in UTC if the text has an offset. */
    static double years(String text, DateOrder order) {
        return years(text, order, null);
    }

    /** Does the same on the clock of a column with this usual offset, if any. */
    static double years(String text, DateOrder order, @Nullable Integer clock) {
        if (text.indexOf('W') >= 4 && WEEK.matcher(text).matches()) {
            return ofWeek(text);
        }
        Matcher parts = DATE.matcher(text);
        if (text.length() > LONGEST || !parts.matches()) {
            return Double.NaN;
        }
        try {
            LocalDate date = date(parts, order);
            double seconds = parts.group("hour") == null ? 0 : seconds(parts);
            if (parts.group("offset") != null) {
                seconds -= shift(ZoneOffset.of(parts.group("offset")).getTotalSeconds(), clock);
            }
            double days = Math.floor(seconds / SECONDS_PER_DAY);
            date = date.plusDays((long) days);
            return date.getYear()
                    + (date.getDayOfYear() - 1 + (seconds / SECONDS_PER_DAY - days)) / date.lengthOfYear();
        } catch (DateTimeException | NumberFormatException _) {
            return Double.NaN;
        }
    }

    /** Returns the seconds by which a date says that its clock is ahead of UTC, if it says so. */
    static @Nullable Integer offset(String text) {
        Matcher parts = DATE.matcher(text);
        return parts.matches() && parts.group("offset") != null && isDate(text)
                ? ZoneOffset.of(parts.group("offset")).getTotalSeconds()
                : null;
    }

    /** Returns what to take off a stamp. Daylight saving stays in, so that days and weeks follow the wall clock; other zones and UTC do not. */
    static int shift(int offset, @Nullable Integer clock) {
        return clock != null && offset != 0 && Math.abs(offset - clock) <= DAYLIGHT_SAVING ? clock : offset;
    }

    /** Returns the hours since midnight. They run on in 01:30+1d. */
    static double hours(String text) {
        Matcher parts = TIME.matcher(text);
        boolean isTime = text.length() <= LONGEST
                && parts.matches()
                && (parts.group("colon").equals(":") || parts.group("second") != null);
        return isTime
                ? seconds(parts) / 3600 + 24 * Integer.parseInt(Objects.requireNonNullElse(parts.group("days"), "0"))
                : Double.NaN;
    }

    /** A week stands for its Monday. */
    private static double ofWeek(String text) {
        try {
            return CalendarYears.of(LocalDate.parse(
                            WEEK.matcher(text)
                                    .replaceFirst(week -> week.group(1) + "-W" + week.group(3) + "-"
                                            + Objects.requireNonNullElse(week.group(4), "1")),
                            DateTimeFormatter.ISO_WEEK_DATE)
                    .atStartOfDay());
        } catch (DateTimeException _) {
            return Double.NaN;
        }
    }

    private static LocalDate date(Matcher parts, DateOrder order) {
        String a = parts.group("a");
        String b = parts.group("b");
        String c = parts.group("c");
        boolean yearFirst = a.length() == 4 && !isWord(a);
        if (c == null) {
            boolean monthOfYear =
                    isWord(a) || isWord(b) || (!parts.group("gap").matches("[. ]+") && (yearFirst || b.length() == 4));
            if (!monthOfYear || (!yearFirst && !isWord(a) && isWord(b))) {
                throw new DateTimeException("no year");
            }
            return yearFirst ? date(a, b, "1") : date(b, a, "1");
        }
        if (yearFirst || (order == DateOrder.YMD && !isWord(a) && c.length() <= 2)) {
            return date(a, b, c);
        }
        return isWord(a) || (order == DateOrder.MDY && !isWord(b)) ? date(c, a, b) : date(c, b, a);
    }

    private static LocalDate date(String year, String month, String day) {
        int number = Integer.parseInt(year);
        if (year.length() % 2 != 0) {
            throw new DateTimeException("a year has two or four digits");
        }
        int fullYear = year.length() == 4 ? number : FIRST_SHORT_YEAR + Math.floorMod(number - FIRST_SHORT_YEAR, 100);
        return LocalDate.of(fullYear, month(month), Integer.parseInt(day));
    }

    private static int month(String text) {
        if (!isWord(text)) {
            return Integer.parseInt(text);
        }
        if (text.length() == 2) {
            int quarter = text.charAt(1) - '0';
            return 3 * quarter - 2;
        }
        for (Month month : Month.values()) {
            if (month.name().regionMatches(true, 0, text, 0, text.length())) {
                return month.getValue();
            }
        }
        throw new DateTimeException("no such month");
    }

    private static double seconds(Matcher parts) {
        int hour = Integer.parseInt(parts.group("hour"));
        String half = parts.group("half");
        if (hour > (half == null ? 24 : 12)) {
            return Double.NaN;
        }
        if (half != null) {
            hour = hour % 12 + (half.equalsIgnoreCase("pm") ? 12 : 0);
        }
        String second = parts.group("second");
        return 3600 * hour
                + 60 * Integer.parseInt(parts.group("minute"))
                + (second == null ? 0 : Numbers.parseEither(second));
    }

    private static boolean isWord(String part) {
        return part.charAt(0) > '9';
    }
}
