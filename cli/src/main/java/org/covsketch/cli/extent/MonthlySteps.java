package org.covsketch.cli.extent;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.YearMonth;
import java.time.temporal.ChronoUnit;
import java.time.temporal.TemporalAdjuster;
import java.time.temporal.TemporalAdjusters;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * One or two days of every so many months, such as the 15th and the last, the last working day or the first Friday.
 *
 * @param days each finds its day in the month of a date
 */
record MonthlySteps(long months, List<TemporalAdjuster> days) implements DateSteps {
    static Optional<DateSteps> of(List<LocalDateTime> dates) {
        YearMonth first = YearMonth.from(dates.getFirst());
        long[] elapsed = dates.stream()
                .mapToLong(date -> first.until(date, ChronoUnit.MONTHS))
                .toArray();
        if (dates.size() > 2 * (elapsed[elapsed.length - 1] + 2)) {
            return Optional.empty();
        }
        long months = Arrays.stream(elapsed).reduce(0, EvenSteps::gcd);
        List<TemporalAdjuster> days = new ArrayList<>();
        List<LocalDateTime> left = new ArrayList<>(dates);
        while (!left.isEmpty() && days.size() < Math.clamp(dates.size() / 3, 1, 2)) {
            TemporalAdjuster best = rules().max(Comparator.comparingLong(rule -> left.stream()
                            .filter(date -> date.with(rule).equals(date))
                            .count()))
                    .orElseThrow();
            days.add(best);
            left.removeIf(date -> date.with(best).equals(date));
        }
        boolean fits = left.isEmpty()
                && months > 0
                && dates.size() >= LEAST_FILL * (double) days.size() * elapsed[elapsed.length - 1] / months;
        return fits ? Optional.of(new MonthlySteps(months, days)) : Optional.empty();
    }

    @Override
    public Stream<LocalDateTime> after(LocalDateTime last) {
        return LongStream.iterate(0, k -> k + months)
                .boxed()
                .flatMap(k ->
                        days.stream().map(last.plusMonths(k)::with).sorted().distinct())
                .filter(last::isBefore);
    }

    /** Returns the plainest first. */
    private static Stream<TemporalAdjuster> rules() {
        List<TemporalAdjuster> rules = new ArrayList<>();
        // The 31st is each month's last.
        for (int shift : new int[] {0, -1, 1}) {
            for (int day = 31; day >= 1; day--) {
                rules.add(dayOfMonth(day, shift));
            }
        }
        for (DayOfWeek weekday : DayOfWeek.values()) {
            IntStream.of(-1, 1, 2, 3, 4).forEach(nth -> rules.add(TemporalAdjusters.dayOfWeekInMonth(nth, weekday)));
        }
        return rules.stream();
    }

    /** A shift moves a day off a weekend, back or on. */
    private static TemporalAdjuster dayOfMonth(int day, int shift) {
        return TemporalAdjusters.ofDateAdjuster(month -> {
            LocalDate date = month.withDayOfMonth(Math.min(day, month.lengthOfMonth()));
            while (shift != 0 && date.getDayOfWeek().compareTo(DayOfWeek.SATURDAY) >= 0) {
                date = date.plusDays(shift);
            }
            return date;
        });
    }
}
