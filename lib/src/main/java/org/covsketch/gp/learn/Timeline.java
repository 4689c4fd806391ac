package org.covsketch.gp.learn;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.covsketch.gp.Prior;
import org.covsketch.gp.Seasons;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.internal.CalendarUnit;
import org.covsketch.kernel.internal.Terms;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Check;

/**
 * The input along which seasons repeat. All is measured in uniform time.
 *
 * @param step the usual gap between distinct times
 */
record Timeline(int input, boolean onDates, double start, double span, double step) {
    /** Returns the timeline on which the prior has seasons or looks for them, if any. */
    static Optional<Timeline> of(Prior prior, Matrix inputs) {
        Seasons seasons = prior.seasons();
        boolean named = !seasons.periods().isEmpty();
        int input = seasons.input().orElse(0);
        Check.that(
                input < inputs.columns(),
                "the seasons are along input %s, counting from 0, but there are %s",
                input,
                inputs.columns());
        boolean isTime = (seasons.input().isPresent() || inputs.columns() == 1)
                && Arrays.binarySearch(prior.categories(), input) < 0;
        Check.that(
                isTime || !named, "seasons need an input that is time, and no category; choose it with Seasons.along");
        if (!isTime || !(named || (seasons.searches() && prior.kernel().isEmpty()))) {
            return Optional.empty();
        }
        double[] times = uniform(inputs.column(input), seasons.onDates());
        Arrays.sort(times);
        double[] gaps = IntStream.range(1, times.length)
                .mapToDouble(i -> times[i] - times[i - 1])
                .filter(gap -> gap > 0)
                .sorted()
                .toArray();
        Check.that(gaps.length > 0 || !named, "seasons need rows at different times");
        return gaps.length == 0
                ? Optional.empty()
                : Optional.of(new Timeline(
                        input, seasons.onDates(), times[0], times[times.length - 1] - times[0], gaps[gaps.length / 2]));
    }

    Periodogram periodogram(Observations data) {
        double[] shares = uniform(data.inputs().column(input), onDates);
        Arrays.setAll(shares, i -> (shares[i] - start) / span);
        return new Periodogram(shares, data.targets(), span / step);
    }

    /** Returns a season without a variance. Its parameters are the shape's length, the period, and the time in which it changes. */
    Kernel season(double period) {
        Kernel shape = onDates ? Terms.periodicOnDates(1, period) : Kernel.periodic(1, period);
        return shape.times(Kernel.se(Math.max(span, 4 * period))).on(input);
    }

    /** Returns a given kernel plus the seasons that the prior names. */
    Kernel withSeasons(Kernel kernel, List<Double> periods) {
        return periods.stream().map(period -> season(period).fixed("period")).reduce(kernel, Kernel::plus);
    }

    private static double[] uniform(double[] values, boolean onDates) {
        return onDates ? Arrays.stream(values).map(CalendarUnit::uniform).toArray() : values;
    }
}
