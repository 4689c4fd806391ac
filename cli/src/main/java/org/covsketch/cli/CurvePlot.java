package org.covsketch.cli;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.covsketch.cli.extent.Extent;
import org.covsketch.cli.plot.Axis;
import org.covsketch.cli.plot.Chart;
import org.covsketch.cli.plot.Curve;
import org.covsketch.cli.plot.Dots;
import org.covsketch.cli.plot.Figure;
import org.covsketch.cli.table.Schema;
import org.covsketch.gp.Seasons;

/** Draws the target along one input: the whole series, and its end more closely if the forecast or a season would be lost in that. */
final class CurvePlot {
    private static final int POINTS = 1500;

    /** The most cycles that the curve can follow, and that a close view shows without a longer forecast. */
    private static final double MOST_CYCLES = POINTS / 8.0;

    private static final double CLEAR_CYCLES = 60;
    private static final double CLOSE_CYCLES = 14;

    /** A forecast that takes less than this share of the width gets a close view, in which it takes a third. */
    private static final double NARROW = 0.15;

    private static final double COARSE_STEPS = 40;

    private CurvePlot() {}

    static Figure of(Scene scene, int input) {
        Extent extent = scene.extent();

        Axis whole = scene.axis(input, POINTS);
        double end = extent.high()[input], span = whole.to() - whole.from(), ahead = whole.to() - end;
        double period =
                Arrays.stream(Seasons.periodsOf(scene.model().kernel())).min().orElse(Double.POSITIVE_INFINITY);
        Dots data = scene.dots(extent.sample(), input),
                test = scene.dots(scene.seen().sample(), input);
        String target = scene.target(), title = target + " against " + whole.name() + scene.series();
        Chart all = span < MOST_CYCLES * period
                ? curve(scene, input, whole, period).over(title, target, data, test, end)
                : Curve.dataOnly(title, whole, scene.columns().kind(input) == Schema.Kind.DATE, target, data, test);
        double[] times = extent.times();
        // One step beyond the training rows is no forecast, but a test row that happened to be the last.
        boolean narrow = times.length > 1
                && ahead < NARROW * span
                && (test.x().length == 0 ? ahead > 0 : Arrays.stream(test.x()).allMatch(x -> x >= end));
        if (!scene.columns().time().equals(OptionalInt.of(input)) || !(narrow || span > CLEAR_CYCLES * period)) {
            return Figure.of(all);
        }
        double history = Math.max(
                2 * ahead,
                span > CLEAR_CYCLES * period ? CLOSE_CYCLES * period : end - times[Math.max(0, times.length - 30)]);
        Dots latest = scene.dots(extent.latestRows(), input);
        double first = Math.max(end - history, Arrays.stream(latest.x()).min().orElse(whole.from()));
        Axis close = Axis.spanning(whole.name(), new double[] {first, whole.to()}, POINTS);
        return Figure.grid(
                1,
                List.of(
                        all,
                        curve(scene, input, close, period).over("The end, more closely", target, latest, test, end)));
    }

    /** A season of few steps is known only at those steps, so its curve joins them if they leave no hole. */
    private static Curve curve(Scene scene, int input, Axis axis, double period) {
        double[] steps = DoubleStream.concat(
                        Arrays.stream(scene.extent().times()),
                        scene.seen().sample().stream().mapToDouble(row -> row[input]))
                .filter(x -> x >= axis.from())
                .sorted()
                .distinct()
                .toArray();
        double usual = (axis.to() - axis.from()) / steps.length;
        boolean coarse = scene.columns().time().equals(OptionalInt.of(input))
                && period < COARSE_STEPS * usual
                && IntStream.range(0, steps.length)
                        .allMatch(i -> steps[i] - (i == 0 ? axis.from() : steps[i - 1]) < 3 * usual);
        return scene.curve(input, axis, coarse ? steps : axis.values());
    }
}
