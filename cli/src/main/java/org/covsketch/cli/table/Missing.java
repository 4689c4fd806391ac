package org.covsketch.cli.table;

import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The markers of a missing value. Words match in any case, and numbers however they are spelled. */
final class Missing {
    private final Set<String> words = new HashSet<>(List.of("", "na", "nan", "-nan"));
    private final double[] numbers;

    Missing(List<String> markers) {
        markers.forEach(marker -> words.add(Text.fold(marker)));
        numbers = markers.stream()
                .filter(Numbers::isNumber)
                .mapToDouble(Numbers::parseEither)
                .toArray();
    }

    boolean matches(String cell) {
        return words.contains(Text.fold(cell)) || (numbers.length > 0 && matches(Numbers.parseEither(cell)));
    }

    boolean matches(double value) {
        for (double number : numbers) {
            if (value == number) {
                return true;
            }
        }
        return false;
    }
}
