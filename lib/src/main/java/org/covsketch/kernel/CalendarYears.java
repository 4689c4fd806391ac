package org.covsketch.kernel;

import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Year;
import java.time.temporal.ChronoUnit;
import org.covsketch.support.Check;

/**
 * Dates as inputs: the year plus the share of it that has passed, as the command line codes a column of dates. Noon on
 * 2 July 2001 is 2001.5. The numbers resolve about 10 microseconds.
 */
public final class CalendarYears {
    private static final double SECONDS_A_DAY = 86_400;

    private CalendarYears() {}

    /** Returns the input for a date and time. Convert times with a zone to UTC first. */
    public static double of(LocalDateTime date) {
        double days = date.getDayOfYear() - 1 + date.toLocalTime().toNanoOfDay() / 1e9 / SECONDS_A_DAY;
        return date.getYear() + days / date.toLocalDate().lengthOfYear();
    }

    /** Returns a period in years of 365.2425 days. */
    public static double of(Duration period) {
        return (period.toSeconds() + period.toNanosPart() / 1e9)
                / ChronoUnit.YEARS.getDuration().toSeconds();
    }

    /** Returns the date and time of an input, to the nearest millisecond. */
    public static LocalDateTime toDate(double input) {
        Check.that(Math.abs(input) < Year.MAX_VALUE, "%s is not a year", input);
        LocalDate first = LocalDate.of((int) Math.floor(input), 1, 1);
        double seconds = (input - first.getYear()) * first.lengthOfYear() * SECONDS_A_DAY;
        return first.atStartOfDay().plus(Duration.ofMillis(Math.round(1000 * seconds)));
    }
}
