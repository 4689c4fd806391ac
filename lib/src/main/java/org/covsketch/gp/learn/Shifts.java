package org.covsketch.gp.learn;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.covsketch.gp.likelihood.Observations;
import org.covsketch.gp.series.Timeline;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.Parameter;
import org.covsketch.kernel.internal.Rewrites;
import org.covsketch.kernel.internal.Terms;
import org.covsketch.support.Pick;

/**
 * The one or two jumps of a series that dwarf all its others: a launch, or the two ends of a slump. Without a term of their own they
 * would hide the seasons, and pass for a level that wanders as far every day.
 */
record Shifts(int input, List<Jump> jumps) {
    private static final int MOST = 2;

    /** The rows on either side whose medians must differ too, so that an outlier is no shift. */
    private static final int SIDE = 3;

    /** How many times the next largest jump a shift must be. */
    private static final double OUTSTANDING = 3;

    static Shifts of(Timeline timeline, Observations all) {
        Observations series = timeline.longestSeries(all);
        double[] unordered = series.inputs().column(timeline.input());
        int[] order = IntStream.range(0, unordered.length)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> unordered[i]))
                .mapToInt(i -> i)
                .toArray();
        double[] times = Pick.at(unordered, order), y = Pick.at(series.targets(), order);
        List<Jump> largest = IntStream.rangeClosed(SIDE, y.length - SIDE)
                .filter(i -> times[i] > times[i - 1])
                .mapToObj(i -> {
                    double step = y[i] - y[i - 1], lasting = median(y, i) - median(y, i - SIDE);
                    return new Jump(
                            (times[i - 1] + times[i]) / 2,
                            step * lasting <= 0 ? 0 : Math.abs(step) < Math.abs(lasting) ? step : lasting);
                })
                .sorted(Comparator.comparingDouble(jump -> -Math.abs(jump.size)))
                .limit(MOST + 1)
                .toList();
        return new Shifts(
                timeline.input(),
                largest.stream()
                        .filter(jump -> largest.size() > MOST
                                && Math.abs(jump.size) > OUTSTANDING * Math.abs(largest.getLast().size))
                        .toList());
    }

    /** Returns the row of the learner's table. The time of each shift counts as two parameters, since it was the best of many. */
    Proposals.Row row() {
        return Proposals.Row.priced(
                2 * jumps.size(),
                fit -> jumps.isEmpty()
                        ? List.of()
                        : List.of(DoubleStream.of(1, 0.1, 0.01)
                                .mapToObj(share -> new Guess(
                                        jumps.stream()
                                                .map(jump -> Terms.step(jump.time)
                                                        .on(input)
                                                        .times(jump.size * jump.size / 2))
                                                .reduce(
                                                        Rewrites.scaled(
                                                                fit.fitted().kernel(), Parameter.Kind.VARIANCE, share),
                                                        Kernel::plus),
                                        fit.fitted().noise()))
                                .toList()));
    }

    /** Returns the rows as they would be without the shifts. */
    Observations removed(Observations data) {
        double[] y = data.targets();
        Arrays.setAll(
                y,
                i -> y[i]
                        - jumps.stream()
                                .filter(jump -> data.inputs().get(i, input) >= jump.time)
                                .mapToDouble(Jump::size)
                                .sum());
        return Observations.of(data.inputs(), y);
    }

    private static double median(double[] values, int first) {
        return Arrays.stream(values, first, first + SIDE).sorted().toArray()[SIDE / 2];
    }

    record Jump(double time, double size) {}
}
