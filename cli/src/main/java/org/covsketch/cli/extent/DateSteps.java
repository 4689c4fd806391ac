package org.covsketch.cli.extent;

import java.time.Duration;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.covsketch.kernel.CalendarYears;
import org.covsketch.support.Check;

/** The calendar of a series: a rule that gives every one of its dates, and few that it lacks. */
public sealed interface DateSteps permits MonthlySteps, EvenSteps {
    /** The least share of a rule's dates that the series must have. */
    double LEAST_FILL = 0.5;

    /** Takes distinct dates in order, on the series' own clock. */
    static Optional<DateSteps> of(List<LocalDateTime> dates) {
        Check.that(dates.size() > 1, "the series has only one date, and so no step");
        Optional<DateSteps> even = EvenSteps.of(dates);
        // Steps of four weeks can pass for a weekday of each month, and a few months for steps of 31 days.
        boolean weekly = IntStream.range(1, dates.size())
                        .mapToObj(i -> Duration.between(dates.get(i - 1), dates.get(i)))
                        .allMatch(Duration.ofDays(28)::equals)
                && dates.size() > 2;
        return weekly ? even : MonthlySteps.of(dates).or(() -> even);
    }

    /** Returns the usual gap between dates that are coded as years, in mean years. It is whole months if it is near that. */
    static double usualYears(double[] years) {
        Check.that(years.length > 1, "the series has only one date, and so no step");
        List<Duration> gaps = IntStream.range(1, years.length)
                .mapToObj(i -> Duration.between(CalendarYears.toDate(years[i - 1]), CalendarYears.toDate(years[i])))
                .sorted()
                .toList();
        double usual = CalendarYears.of(gaps.get((gaps.size() - 1) / 2)), months = Math.rint(12 * usual);
        return months > 0
                        && Math.abs(12 * usual - months) < 0.1
                        && !gaps.stream().allMatch(gap -> gap.toDays() % 28 == 0)
                ? months / 12
                : usual;
    }

    /** Returns the dates that follow one of the series', without end. */
    Stream<LocalDateTime> after(LocalDateTime last);
}
