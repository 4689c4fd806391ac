package org.covsketch.cli.table;

import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.covsketch.cli.table.TableFormat.DateOrder;
import org.covsketch.kernel.CalendarYears;
import org.jspecify.annotations.Nullable;

/**
 * How a column spells its dates, so that new ones can be written alike.
 *
 * @param pattern for {@link DateTimeFormatter}
 * @param offset the seconds by which the column's clock is ahead of UTC
 */
public record DateSpelling(String pattern, int offset) {
    public static final DateSpelling ISO_DATE = new DateSpelling("uuuu-MM-dd", 0);
    public static final DateSpelling ISO_TIME = new DateSpelling("uuuu-MM-dd HH:mm:ss", 0);

    private static final int EXAMPLES = 400;
    private static final int DATE_PARTS = 5;
    private static final int LAST_SHORT_YEAR = 2068;
    private static final Pattern PART = Pattern.compile("\\d+|\\p{Alpha}+|.");
    private static final Pattern OFFSET = Pattern.compile("(?i).*:\\d\\d.*?([-+]\\d\\d(?::?\\d\\d)?)");

    /** The spellings of each field. A part of a date is the first unused field that spells it right in every example. */
    private static final List<List<String>> FIELDS = Stream.of(
                    "uuuuMMdd uuuuMM uuuu",
                    "MM M MMM MMMM",
                    "dd d",
                    "uu",
                    "Q",
                    "EEE EEEE",
                    "HH H hh h",
                    "mm",
                    "ss",
                    "S SS SSS SSSSSS SSSSSSSSS",
                    "a")
            .map(spellings -> List.of(spellings.split(" ", -1)))
            .toList();

    /** Finds the spelling from the first rows of a table. It is ISO's if they have none in common. */
    public static DateSpelling of(Table table, int input) {
        Schema.Input column = new InputColumns(table.schema()).column(input);
        List<Example> examples = new ArrayList<>();
        try (Batches batches = table.batches()) {
            Batch first = Objects.requireNonNull(batches.next());
            int place = table.schema().columns().indexOf(column.name());
            for (int i = 0; i < first.rows(); i += Math.ceilDiv(first.rows(), EXAMPLES)) {
                String cell = place < 0 ? "" : first.cells(i).get(place).strip();
                if (!batches.sheet().missing().matches(cell) && !cell.isEmpty()) {
                    examples.add(
                            Example.of(cell, CalendarYears.toDate(first.inputs().get(i, input)), column.clock()));
                }
            }
        }
        return common(examples, column.dateOrder() == DateOrder.DMY)
                .orElse(
                        examples.stream()
                                        .allMatch(example ->
                                                example.date.toLocalTime().equals(LocalTime.MIDNIGHT))
                                ? ISO_DATE
                                : ISO_TIME);
    }

    /** Spells a date and time of UTC. A year that two digits would misstate gets four. */
    public String format(LocalDateTime date) {
        boolean late = date.getYear() > LAST_SHORT_YEAR && !pattern.contains("uuuu");
        return format(late ? pattern.replace("uu", "uuuu") : pattern, date.plusSeconds(offset));
    }

    private static Optional<DateSpelling> common(List<Example> examples, boolean dayFirst) {
        if (examples.isEmpty()
                || examples.stream()
                                .map(example -> example.parts.size())
                                .distinct()
                                .count()
                        > 1) {
            return Optional.empty();
        }
        Matcher week = Dates.WEEK.matcher(String.join("", examples.getLast().parts));
        if (week.matches()) {
            return Optional.of(new DateSpelling(
                    "YYYY" + week.group(2) + "'W'ww" + (week.group(4) == null ? "" : week.group(2) + "e"), 0));
        }
        List<List<String>> unused = new ArrayList<>(FIELDS);
        Example last = examples.getLast();
        if (dayFirst && last.parts.getFirst().length() < 4) {
            Collections.swap(unused, 1, 2);
        }
        // Days from 10 on do not show whether they would be padded, but the month does, and the other way round.
        if (examples.stream()
                .flatMap(example -> example.parts.stream().limit(DATE_PARTS))
                .anyMatch(part -> part.matches("\\d"))) {
            unused.replaceAll(spellings -> spellings.contains("d") || spellings.contains("M")
                    ? spellings.stream()
                            .sorted(Comparator.comparingInt(String::length))
                            .toList()
                    : spellings);
        }
        var pattern = new StringBuilder();
        for (int p = 0; p < last.parts.size(); p++) {
            int place = p;
            String text = last.parts.get(p);
            Optional<String> field = unused.stream()
                    .flatMap(List::stream)
                    .filter(spelling -> examples.stream()
                            .allMatch(example -> format(spelling, example.date).equals(example.parts.get(place))))
                    .findFirst();
            if (field.isEmpty()
                    && (text.matches("\\d+")
                            || examples.stream()
                                    .anyMatch(
                                            example -> !example.parts.get(place).equals(text)))) {
                return Optional.empty();
            }
            field.ifPresent(spelling -> unused.removeIf(spellings -> spellings.contains(spelling)));
            pattern.append(field.orElse("'" + text + "'"));
        }
        // Two quoted texts in a row would mean an apostrophe.
        String whole = (pattern + "'" + last.zone + "'").replace("''", "");
        return Optional.of(new DateSpelling(whole, last.offset));
    }

    private static String format(String pattern, LocalDateTime date) {
        // Britain counts weeks as ISO does.
        return DateTimeFormatter.ofPattern(pattern, pattern.startsWith("YYYY") ? Locale.UK : Locale.US)
                .format(date);
    }

    /** A cell in parts without its offset, and the date on its own clock. */
    private record Example(List<String> parts, LocalDateTime date, String zone, int offset) {
        static Example of(String cell, LocalDateTime utc, @Nullable Integer clock) {
            Matcher ending = OFFSET.matcher(cell);
            String zone = ending.matches() ? ending.group(1) : "";
            int offset = zone.isEmpty() ? 0 : Dates.shift(ZoneOffset.of(zone).getTotalSeconds(), clock);
            List<String> parts = PART.matcher(cell.substring(0, cell.length() - zone.length()))
                    .results()
                    .map(MatchResult::group)
                    .toList();
            return new Example(parts, utc.plusSeconds(offset), zone, offset);
        }
    }
}
