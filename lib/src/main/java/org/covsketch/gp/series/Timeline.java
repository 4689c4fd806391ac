package org.covsketch.gp.series;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.covsketch.gp.Prior;
import org.covsketch.gp.Seasons;
import org.covsketch.gp.likelihood.Observations;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.internal.CalendarUnit;
import org.covsketch.kernel.internal.Terms;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Check;

/**
 * The input along which seasons repeat. All is measured in uniform time.
 * @param labels the inputs that tell several series apart
 * @param step the usual gap between distinct times
 * @param even whether every gap is about a whole number of steps
 */
public record Timeline(
        int input, List<Integer> labels, boolean onDates, double start, double span, double step, boolean even) {
    /** Returns the timeline on which the prior has seasons or looks for them, if any. */
    public static Optional<Timeline> of(Prior prior, Matrix inputs) {
        Seasons seasons = prior.seasons();
        boolean named = !seasons.periods().isEmpty();
        int[] quantities = IntStream.range(0, inputs.columns())
                .filter(d -> Arrays.binarySearch(prior.categories(), d) < 0
                        && IntStream.range(1, inputs.rows()).anyMatch(i -> inputs.get(i, d) != inputs.get(0, d)))
                .toArray();
        int input = seasons.input().orElse(quantities.length == 1 ? quantities[0] : 0);
        Check.that(
                input < inputs.columns(),
                "the seasons are along input %s, counting from 0, but there are %s",
                input,
                inputs.columns());
        boolean isTime = (seasons.input().isPresent() || inputs.columns() == 1 || quantities.length == 1)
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
        for (double period : seasons.periods()) {
            // Uneven times can show a period below their usual step, but not one below their least.
            Check.that(
                    period > 1.5 * gaps[0],
                    "the season of %s is shorter than two steps of the series, so the rows cannot show it",
                    seasons.onDates() ? Terms.periodText(period) : period);
        }
        if (gaps.length == 0) {
            return Optional.empty();
        }
        double step = gaps[gaps.length / 2];
        boolean even = Arrays.stream(gaps).allMatch(gap -> Math.abs(gap / step - Math.rint(gap / step)) < 0.1);
        return Optional.of(new Timeline(
                input,
                Arrays.stream(prior.categories()).boxed().toList(),
                seasons.onDates(),
                times[0],
                times[times.length - 1] - times[0],
                step,
                even));
    }

    /** Returns the rows of one series, since the levels and phases of several may differ. */
    public Observations longestSeries(Observations all) {
        Observations data = all;
        for (int label : labels) {
            double[] values = data.inputs().column(label);
            Map<Double, List<Integer>> series =
                    IntStream.range(0, values.length).boxed().collect(Collectors.groupingBy(i -> values[i]));
            Observations longest =
                    data.select(Collections.max(series.values(), Comparator.comparingInt(List::size)).stream()
                            .mapToInt(i -> i)
                            .toArray());
            // A label that never shares a time with another is a property of the time, and no series.
            data = Arrays.stream(data.inputs().column(input)).distinct().count() < data.size() ? longest : data;
        }
        return data;
    }

    Periodogram periodogram(Observations all) {
        Observations data = longestSeries(all);
        double[] shares = uniform(data.inputs().column(input), onDates);
        Arrays.setAll(shares, i -> (shares[i] - start) / span);
        return new Periodogram(shares, data.targets(), span / step);
    }

    /** Returns a shape that repeats for ever, without a variance. */
    public Kernel shape(double length, double period) {
        return (onDates ? Terms.periodicOnDates(length, period) : Kernel.periodic(length, period)).on(input);
    }

    /** Returns a given kernel plus the seasons that the prior names. */
    public Kernel withSeasons(Kernel kernel, List<Double> periods) {
        return periods.stream()
                .map(period -> shape(1, period)
                        .fixed("period")
                        .times(Kernel.matern(0.5, 10 * Math.max(span, period)).on(input)))
                .reduce(kernel, Kernel::plus);
    }

    private static double[] uniform(double[] values, boolean onDates) {
        return onDates ? Arrays.stream(values).map(CalendarUnit::uniform).toArray() : values;
    }
}
