package org.covsketch.cli.extent;

import java.time.DayOfWeek;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A fixed step, without the weekdays and the times of day that the series leaves out.
 *
 * @param origin a date on the grid of steps
 * @param open the times of each weekday; none for a series that shows no such habit
 */
record EvenSteps(LocalDateTime origin, Duration step, Map<DayOfWeek, List<LocalTime>> open) implements DateSteps {
    private static final Duration DAY = Duration.ofDays(1);

    /** What the series leaves out twice, it leaves out on purpose. */
    private static final int HABIT = 2;

    /** How far a logger's clock may stray from its grid, in steps. */
    private static final double JITTER = 0.2;

    static Optional<DateSteps> of(List<LocalDateTime> dates) {
        long[] gaps = IntStream.range(1, dates.size())
                .mapToLong(i -> Duration.between(dates.get(i - 1), dates.get(i)).toMillis())
                .toArray();
        long usual = Arrays.stream(gaps).sorted().toArray()[(gaps.length - 1) / 2];
        return onGrid(dates, Duration.ofMillis(Arrays.stream(gaps).reduce(0, EvenSteps::gcd)))
                .or(() -> {
                    if (usual >= 1.5 * DAY.toMillis()
                            || !Arrays.stream(gaps)
                                    .allMatch(gap -> Math.abs(
                                                    (double) gap / usual - Math.max(1, Math.rint((double) gap / usual)))
                                            < JITTER)) {
                        return Optional.empty();
                    }
                    List<LocalDateTime> snapped = new ArrayList<>(List.of(dates.getLast()));
                    for (int i = gaps.length - 1; i >= 0; i--) {
                        snapped.add(snapped.getLast()
                                .minus(Duration.ofMillis(usual * Math.round((double) gaps[i] / usual))));
                    }
                    return onGrid(snapped.reversed(), Duration.ofMillis(usual));
                });
    }

    static long gcd(long a, long b) {
        return b == 0 ? a : gcd(b, a % b);
    }

    @Override
    public Stream<LocalDateTime> after(LocalDateTime last) {
        LocalDateTime from = origin.plus(step.multipliedBy(
                Math.round((double) Duration.between(origin, last).toMillis() / step.toMillis())));
        return open.isEmpty()
                ? Stream.iterate(from.plus(step), date -> date.plus(step))
                : Stream.iterate(from.toLocalDate(), day -> day.plusDays(1))
                        .flatMap(day -> open.getOrDefault(day.getDayOfWeek(), List.of()).stream()
                                .map(day::atTime))
                        .filter(from::isBefore);
    }

    private static Optional<DateSteps> onGrid(List<LocalDateTime> dates, Duration step) {
        Duration span = Duration.between(dates.getFirst(), dates.getLast());
        long weeks = span.toDays() / 7;
        Set<DayOfWeek> weekdays =
                dates.stream().map(LocalDateTime::getDayOfWeek).collect(Collectors.toSet());
        boolean daily = DAY.toMillis() % step.toMillis() == 0 && span.toDays() >= HABIT;
        if (daily && weeks == 1 && weekdays.size() < 7) {
            return Optional.empty();
        }
        Map<DayOfWeek, List<LocalTime>> open = new EnumMap<>(DayOfWeek.class);
        for (DayOfWeek weekday : DayOfWeek.values()) {
            if (daily && (weeks < HABIT || weekdays.contains(weekday))) {
                open.put(
                        weekday,
                        dates.stream()
                                .filter(date -> weeks < 2 * HABIT || date.getDayOfWeek() == weekday)
                                .map(LocalDateTime::toLocalTime)
                                .distinct()
                                .sorted()
                                .toList());
            }
        }
        var steps = new EvenSteps(dates.getLast(), step, open);
        // The rule must get past the last date before it has given too many.
        return steps.after(dates.getFirst())
                .skip((long) ((dates.size() - 1) / LEAST_FILL))
                .findFirst()
                .filter(dates.getLast()::isBefore)
                .map(_ -> steps);
    }
}
