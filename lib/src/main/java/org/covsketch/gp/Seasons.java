package org.covsketch.gp;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.support.Check;

/**
 * Which seasons a fit has, and along which input. A season is a term such as {@code periodic * matern} of the kernel: a
 * repeating shape that may drift.
 *
 * {@snippet :
 * Prior.defaults().withSeasons(Seasons.of(12));
 * Prior.defaults().withSeasons(Seasons.auto().alongDates(0));
 * }
 *
 * <p>Instances are immutable.
 */
public final class Seasons {
    private final boolean searches;
    private final List<Double> periods;
    private final OptionalInt input;
    private final boolean onDates;

    private Seasons(boolean searches, List<Double> periods, OptionalInt input, boolean onDates) {
        this.searches = searches;
        this.periods = periods;
        this.input = input;
        this.onDates = onDates;
    }

    /**
     * Returns the default: unless a kernel is given, look for seasons along the only input that is a quantity or the chosen one, and keep
     * those that raise the likelihood by more than their parameters cost.
     */
    public static Seasons auto() {
        return new Seasons(true, List.of(), OptionalInt.empty(), false);
    }

    /** Returns no seasons, and no search for any. */
    public static Seasons off() {
        return of();
    }

    /**
     * Returns exactly these seasons, which are added to the default kernel or to a given one. A period is in the input's
     * units; for dates, {@link org.covsketch.kernel.CalendarYears#of(java.time.Duration)} gives it.
     */
    public static Seasons of(double... periods) {
        return new Seasons(
                false,
                Arrays.stream(periods)
                        .map(period -> Check.positive("a season's period", period))
                        .sorted()
                        .distinct()
                        .boxed()
                        .toList(),
                OptionalInt.empty(),
                false);
    }

    /** Returns the periods of a kernel's periodic terms, shortest first, in their inputs' units. For dates, that is years. */
    public static double[] periodsOf(Kernel kernel) {
        return Kernels.periods(kernel).stream()
                .mapToDouble(Kernels.Repeat::period)
                .toArray();
    }

    /** Returns these seasons along an input, counted from 0. Among several quantities, none is time unless it is named so. */
    public Seasons along(int time) {
        return new Seasons(
                searches, periods, OptionalInt.of(Check.atLeast("the input of the seasons", time, 0)), false);
    }

    /** Returns these seasons along an input of {@linkplain org.covsketch.kernel.CalendarYears dates}. The search then also tries a day, a week and a year. */
    public Seasons alongDates(int time) {
        return new Seasons(searches, periods, along(time).input, true);
    }

    /** Returns whether the fit looks for seasons. */
    public boolean searches() {
        return searches;
    }

    /** Returns the periods that were given, shortest first. */
    public List<Double> periods() {
        return periods;
    }

    /** Returns the input that is time, if one was chosen. */
    public OptionalInt input() {
        return input;
    }

    /** Returns whether that input holds dates. */
    public boolean onDates() {
        return onDates;
    }
}
