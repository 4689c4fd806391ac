package org.covsketch.kernel.internal;

import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The units of a period on dates. A date is coded as its year plus the share of that year that has passed, so a day is
 * shorter in a leap year. A period with a unit is measured in {@link #uniform} time, in which every day is as long.
 */
public enum CalendarUnit {
    YEAR(ChronoUnit.YEARS, "year", "years", "yr", "y"),
    MONTH(ChronoUnit.MONTHS, "month", "months", "mo"),
    WEEK(ChronoUnit.WEEKS, "week", "weeks", "w"),
    DAY(ChronoUnit.DAYS, "d", "day", "days"),
    HOUR(ChronoUnit.HOURS, "h", "hour", "hours", "hr"),
    MINUTE(ChronoUnit.MINUTES, "min", "minute", "minutes"),
    SECOND(ChronoUnit.SECONDS, "s", "second", "seconds", "sec");

    public static final String CHOICES = "s, min, h, d, week, month or year";

    private static final double DAYS_A_YEAR = 365.2425;

    /** The periods that people's habits and the sun give to a series, in years, from short to long. */
    public static final List<Double> SEASONS = List.of(DAY.years(), WEEK.years(), YEAR.years());

    /** The Gregorian calendar repeats after so many years. */
    private static final int CYCLE = 400;

    private final long seconds;

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
    private final List<String> spellings;

    CalendarUnit(ChronoUnit unit, String... spellings) {
        seconds = unit.getDuration().toSeconds();
        this.spellings = List.of(spellings);
    }

    public static Optional<CalendarUnit> named(String word) {
        return Arrays.stream(values())
                .filter(unit -> unit.spellings.contains(word.toLowerCase(Locale.ROOT)))
                .findFirst();
    }

    /** Returns the unit in which a period of so many mean years reads best. */
    static CalendarUnit suiting(double years) {
        List<CalendarUnit> usual = List.of(YEAR, DAY, HOUR, MINUTE, SECOND);
        return Stream.concat(
                        usual.stream().filter(unit -> unit.count(years) < 1000 && unit.count(years) % 1 == 0),
                        usual.stream().filter(unit -> unit.count(years) >= 1))
                .findFirst()
                .orElse(SECOND);
    }

    /** Returns the length of this unit in mean years. */
    public double years() {
        return (double) seconds / YEAR.seconds;
    }

    String symbol() {
        return spellings.getFirst();
    }

    /** Returns how many of this unit make so many mean years: a whole number, if only rounding says otherwise. */
    double count(double years) {
        double count = years / years();
        return Math.abs(count - Math.rint(count)) < 1e-14 * count ? Math.rint(count) : count;
    }

    /** Returns the mean years from the start of year 0 to a date. */
    public static double uniform(double date) {
        double year = Math.floor(date);
        int place = place(year);
        double drift = leapYearsBefore(place) - (DAYS_A_YEAR - 365) * place;
        return year + (drift + (date - year) * days(place)) / DAYS_A_YEAR;
    }

    /** Returns the derivative of {@link #uniform}. */
    static double pace(double date) {
        return days(place(Math.floor(date))) / DAYS_A_YEAR;
    }

    private static int place(double year) {
        return Math.floorMod((long) year, CYCLE);
    }

    private static int days(int place) {
        return 365 + leapYearsBefore(place + 1) - leapYearsBefore(place);
    }

    private static int leapYearsBefore(int place) {
        return (place + 3) / 4 - (place + 99) / 100 + (place + CYCLE - 1) / CYCLE;
    }
}
