package org.covsketch.cli.table;

import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The markers of a missing value. Words match in any case, and numbers however they are spelled. */
final class Missing {
    /** These are missing among numbers and dates, but may well be the names of categories. */
    private static final Set<String> ONLY_AMONG_VALUES = Set.of("none", "nat", ".");

    private static final int LONGEST_USUAL = 4;

    private final Set<String> words =
            new HashSet<>(List.of("", "na", "nan", "-nan", "n/a", "n.a.", "#n/a", "<na>", "null", "\\n", "?"));
    private final Set<String> given = new HashSet<>();
    private final double[] numbers;

    /** A longer cell is no marker, which spares folding most cells. */
    private int longest = LONGEST_USUAL;

    Missing(List<String> markers) {
        for (String marker : markers) {
            words.add(Text.fold(marker));
            given.add(Text.fold(marker));
            // A letter and its accent may be two characters in a cell.
            longest = Math.max(longest, 2 * marker.length());
        }
        numbers = markers.stream()
                .filter(Numbers::isNumber)
                .mapToDouble(Numbers::parseEither)
                .toArray();
    }

    /** Whether a cell stands for a missing number, date or time. */
    boolean matches(String cell) {
        return matchesLabel(cell) || (cell.length() <= LONGEST_USUAL && ONLY_AMONG_VALUES.contains(Text.fold(cell)));
    }

    /** Whether a cell stands for a missing category. */
    boolean matchesLabel(String cell) {
        return (cell.length() <= longest && words.contains(Text.fold(cell))) || matchesNumber(cell);
    }

    /** Whether a cell is empty, or is one of the user's own markers. */
    boolean isGiven(String cell) {
        return cell.isEmpty() || (!given.isEmpty() && given.contains(Text.fold(cell))) || matchesNumber(cell);
    }

    boolean matches(double value) {
        for (double number : numbers) {
            if (value == number) {
                return true;
            }
        }
        return false;
    }

    /** Replaces the numeric markers in a range of values with NaN. */
    void blank(double[] values, int from, int to) {
        for (int i = from; numbers.length > 0 && i < to; i++) {
            values[i] = matches(values[i]) ? Double.NaN : values[i];
        }
    }

    private boolean matchesNumber(String cell) {
        return numbers.length > 0 && matches(Numbers.parseEither(cell));
    }
}
