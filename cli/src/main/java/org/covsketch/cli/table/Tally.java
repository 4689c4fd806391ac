package org.covsketch.cli.table;

import java.util.HashSet;
import java.util.Set;
import java.util.regex.Pattern;
import org.covsketch.cli.table.Sample.Line;
import org.covsketch.cli.table.TableFormat.DateOrder;
import org.jspecify.annotations.Nullable;

/** The cells of one column that are not missing, counted by what they could be. */
final class Tally {
    private static final int MOST_DISTINCT = 300;
    private static final int ENOUGH_DATES = 600;

    /** So many different numbers are unlikely to look like dates by chance. */
    private static final int FEWEST_COMPACT_DATES = 10;

    private static final Pattern DATE_NAME = Pattern.compile("(?i)dat[eu]|day|month|time|yyyy|period");
    private static final Pattern CODE = Pattern.compile("\\p{L}.*\\d.*|\\d+\\p{Lu}");

    final ReadingVotes<Numbers> marks = new ReadingVotes<>(Numbers.POINT, Numbers.COMMA);
    final ReadingVotes<DateOrder> orders = new ReadingVotes<>(DateOrder.DMY, DateOrder.MDY);
    /** The offset of the first date, if it has one. */
    @Nullable
    Integer clock;

    private final String name;
    private final Set<String> distinctValues = new HashSet<>();
    private final Set<String> distinctWords = new HashSet<>();
    private final Set<String> distinctAbbreviations = new HashSet<>();
    private int numbers;
    private int digitsOnly;
    private int compactDates;
    private int abbreviations;
    private int dates;
    private int times;
    private int words;

    Tally(String name) {
        this.name = name;
    }

    void add(String cell, long line) {
        Set<String> distinct = distinctValues;
        if (marks.weigh(Numbers.POINT.parse(cell), Numbers.COMMA.parse(cell), line, cell)) {
            numbers++;
            boolean whole = isDigits(cell);
            digitsOnly += whole ? 1 : 0;
            compactDates += (whole || cell.endsWith(".0")) && CompactDates.expand(cell) != null ? 1 : 0;
        } else if (marks.weigh(
                Magnitudes.parse(cell, Numbers.POINT), Magnitudes.parse(cell, Numbers.COMMA), line, cell)) {
            abbreviations++;
            distinct = distinctAbbreviations;
        } else if (!addDateOrTime(cell, line)) {
            words++;
            distinct = distinctWords;
        }
        if (distinct.size() < MOST_DISTINCT) {
            distinct.add(cell);
        }
    }

    /** Returns what the column holds, or null if it has no values. A few words do not make numbers into categories. */
    Schema.@Nullable Kind kind() {
        // Among labels such as 12A, 12B is one more label, and not twelve billion.
        boolean sizes = abbreviations > 10 * words;
        int quantities = numbers + (sizes ? abbreviations : 0), labels = words + (sizes ? 0 : abbreviations);
        int values = Math.max(quantities, Math.max(dates, times));
        int distinctLabels = distinctWords.size() + (sizes ? 0 : distinctAbbreviations.size());
        if (labels > values && distinctLabels > distinctValues.size()) {
            return Schema.Kind.CATEGORY;
        }
        if (values == 0) {
            return null;
        }
        if (values == quantities) {
            return Schema.Kind.NUMBER;
        }
        return values == dates ? Schema.Kind.DATE : Schema.Kind.TIME;
    }

    /** Returns what the column holds as an input, whose digits may also be dates or codes. */
    Schema.Kind inputKind() {
        Schema.Kind kind = kind();
        if (kind != null && kind != Schema.Kind.NUMBER) {
            return kind;
        }
        if (holdsCompactDates()) {
            return Schema.Kind.DATE;
        }
        return holdsCodes() ? Schema.Kind.CATEGORY : Schema.Kind.NUMBER;
    }

    /** Whether more cells would change nothing, given what the flags and the other columns have settled. */
    boolean isSettled(boolean markKnown, boolean orderKnown) {
        return switch (kind()) {
            case null -> false;
            case NUMBER ->
                (marks.verdict() != null || (markKnown && !hasDoubtfulComma()))
                        && (!mayHoldCompactDates() || compactDates > ENOUGH_DATES);
            case DATE -> orderKnown || orders.verdict() != null || (orders.doubtful() == null && dates > ENOUGH_DATES);
            case TIME -> true;
            // A single repeated word may be an undeclared marker of missing values, so read on for numbers.
            case CATEGORY -> distinctWords.size() > 1;
        };
    }

    /** 10.03.04 counts as both, and the rest of the column decides. */
    private boolean addDateOrTime(String cell, long line) {
        boolean date = orders.weigh(Dates.years(cell, DateOrder.DMY), Dates.years(cell, DateOrder.MDY), line, cell)
                || CompactDates.expand(cell) != null;
        boolean time = !Double.isNaN(Dates.hours(cell));
        clock = date && dates == 0 ? Dates.offset(cell) : clock;
        dates += date ? 1 : 0;
        times += time ? 1 : 0;
        return date || time;
    }

    /** A few other numbers, such as 99999999, are faults in a column of dates, and reading will name them. */
    private boolean mayHoldCompactDates() {
        return compactDates > 0.95 * numbers;
    }

    private boolean holdsCompactDates() {
        return mayHoldCompactDates()
                && (distinctValues.size() >= FEWEST_COMPACT_DATES
                        || DATE_NAME.matcher(name).find());
    }

    /** Whether whole numbers stand among many different codes, as the ticket 17007 among PC 17000 and A/5 211. */
    private boolean holdsCodes() {
        return digitsOnly == numbers
                && 20 * words >= numbers
                && distinctWords.stream().filter(CODE.asMatchPredicate()).count() >= 3;
    }

    private boolean hasDoubtfulComma() {
        Line doubtful = marks.doubtful();
        return doubtful != null && doubtful.cell(0).contains(",");
    }

    private static boolean isDigits(String cell) {
        for (int i = 0; i < cell.length(); i++) {
            if (cell.charAt(i) < '0' || cell.charAt(i) > '9') {
                return false;
            }
        }
        return true;
    }
}
