package org.covsketch.cli.table;

import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The markers of a missing value. Words match in any case, and numbers however they are spelled. */
final class Missing {
    /** These are missing among numbers and dates, but may well be the names of categories. */
    private static final Set<String> ONLY_AMONG_VALUES = Set.of("none", "nat", ".");

    private final Set<String> words =
            new HashSet<>(List.of("", "na", "nan", "-nan", "n/a", "n.a.", "#n/a", "<na>", "null", "\\n", "?"));
    private final double[] numbers;

    Missing(List<String> markers) {
        markers.forEach(marker -> words.add(Text.fold(marker)));
        numbers = markers.stream()
                .filter(Numbers::isNumber)
                .mapToDouble(Numbers::parseEither)
                .toArray();
    }

    /** Whether a cell stands for a missing number, date or time. */
    boolean matches(String cell) {
        String folded = Text.fold(cell);
        return words.contains(folded) || ONLY_AMONG_VALUES.contains(folded) || matchesNumber(cell);
    }

    /** Whether a cell stands for a missing category. */
    boolean matchesLabel(String cell) {
        return words.contains(Text.fold(cell)) || matchesNumber(cell);
    }

    boolean matches(double value) {
        for (double number : numbers) {
            if (value == number) {
                return true;
            }
        }
        return false;
    }

    private boolean matchesNumber(String cell) {
        return numbers.length > 0 && matches(Numbers.parseEither(cell));
    }
}
