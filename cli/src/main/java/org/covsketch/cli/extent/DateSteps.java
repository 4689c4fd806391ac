package org.covsketch.cli.extent;

import java.time.DayOfWeek;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.time.temporal.TemporalAdjusters;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.covsketch.kernel.CalendarYears;
import org.covsketch.support.Check;

/** The steps of a series of dates: whole months, or a fixed time that leaves out the weekdays and hours that the series does. */
public final class DateSteps {
    private static final Duration MONTH = ChronoUnit.MONTHS.getDuration();

    /** After so many weeks or days without it, a weekday or an hour is taken to be left out on purpose. */
    private static final int HABIT = 3;

    private final List<LocalDateTime> dates;
    private final Duration step;

    /** 0 unless the steps are whole months. */
    private final long months;

    private DateSteps(List<LocalDateTime> dates) {
        this.dates = dates;
        List<Duration> gaps = IntStream.range(1, dates.size())
                .mapToObj(i -> Duration.between(dates.get(i - 1), dates.get(i)))
                .sorted()
                .toList();
        step = gaps.get((gaps.size() - 1) / 2);
        long whole = Math.round((double) step.toSeconds() / MONTH.toSeconds());
        boolean fourWeekly = gaps.stream().allMatch(gap -> gap.toDays() % 28 == 0) && gaps.size() > 1;
        months = step.minus(MONTH.multipliedBy(whole)).abs().toDays() < 3 && !fourWeekly ? whole : 0;
    }

    /** Takes the latest distinct dates in order, coded as years. */
    public static DateSteps of(double[] years) {
        List<LocalDateTime> dates =
                Arrays.stream(years).mapToObj(CalendarYears::toDate).distinct().toList();
        Check.that(dates.size() > 1, "the series has only one date, and so no step");
        return new DateSteps(dates);
    }

    /** Returns the usual step in mean years. */
    public double years() {
        return months > 0 ? months / 12.0 : CalendarYears.of(step);
    }

    /** Returns the dates that follow the last, for a series whose own clock is so many seconds ahead. */
    Stream<LocalDateTime> next(int offset) {
        List<LocalDateTime> local =
                dates.stream().map(date -> date.plusSeconds(offset)).toList();
        return (months > 0 ? nextMonths(local) : nextTimes(local)).map(date -> date.minusSeconds(offset));
    }

    private Stream<LocalDateTime> nextMonths(List<LocalDateTime> local) {
        boolean monthEnds = local.stream()
                .allMatch(date -> date.getDayOfMonth() == date.toLocalDate().lengthOfMonth());
        return LongStream.iterate(months, k -> k + months)
                .mapToObj(local.getLast()::plusMonths)
                .map(date -> monthEnds ? date.with(TemporalAdjusters.lastDayOfMonth()) : date);
    }

    private Stream<LocalDateTime> nextTimes(List<LocalDateTime> local) {
        LocalDateTime last = local.getLast();
        long days = Duration.between(local.getFirst(), last).toDays();
        Set<DayOfWeek> weekdays =
                local.stream().map(LocalDateTime::getDayOfWeek).collect(Collectors.toSet());
        Set<Integer> hours = local.stream().map(LocalDateTime::getHour).collect(Collectors.toSet());
        // A step that divides a day comes back to the last date's weekday and hour, so the stream cannot run dry.
        boolean daily = Duration.ofDays(1).toMillis() % Math.max(1, step.toMillis()) == 0;
        return LongStream.iterate(1, k -> k + 1)
                .mapToObj(k -> last.plus(step.multipliedBy(k)))
                .filter(date -> !daily || days < 7 * HABIT || weekdays.contains(date.getDayOfWeek()))
                .filter(date -> !daily || days < HABIT || hours.contains(date.getHour()));
    }
}
