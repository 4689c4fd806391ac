package org.covsketch.cli;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.covsketch.AccuracyException;
import org.covsketch.InvalidInputException;
import org.covsketch.NumericalException;
import org.covsketch.cli.extent.DateSteps;
import org.covsketch.cli.extent.Extent;
import org.covsketch.cli.extent.SeriesEnds;
import org.covsketch.cli.report.Report;
import org.covsketch.cli.report.Session;
import org.covsketch.cli.report.Words;
import org.covsketch.cli.table.InputColumns;
import org.covsketch.cli.table.Table;
import org.covsketch.gp.Seasons;
import org.covsketch.kernel.internal.CalendarUnit;

/** Forecasts the last stretch of a series from the rows before it, beside the seasonal naive forecast, which repeats the last season. */
final class Backtest {
    private static final int FEWEST_TIMES = 20;

    /** The latest rows that take part, which keeps this a small share of a fit. */
    private static final int MOST_ROWS = 2000;

    /** The longest stretch, as a share of the span. */
    private static final double STRETCH = 0.2;

    private Backtest() {}

    /** Adds {@code backtest}, if a kernel was learned for one series of numbers or several side by side. */
    static void report(Fit fit, Table training, Session session) {
        var columns = new InputColumns(training.schema());
        double[] seasons = Seasons.periodsOf(fit.model().kernel());
        boolean dates = columns.firstDate().isPresent();
        if (fit.prior().isFixed()
                || columns.quantities().length != 1
                || !(dates || seasons.length > 0)
                || training.targets().columns() > 1
                || !training.schema().classes().isEmpty()) {
            return;
        }
        int time = columns.quantities()[0];
        Table rows = training.select(Extent.latestRows(training.inputs().column(time), MOST_ROWS));
        double[] times = rows.inputs().column(time), steps = Extent.latest(times);
        if (steps.length < FEWEST_TIMES) {
            return;
        }
        double end = steps[steps.length - 1], span = end - steps[0];
        double period = Arrays.stream(seasons.length > 0 ? seasons : calendar(DateSteps.usualYears(steps)))
                .filter(each -> 2 * each < span)
                .max()
                .orElse(0);
        // Half a step keeps the rounding of a date from deciding its side.
        double cut = end
                - Math.min(
                        STRETCH * span,
                        period > 0 ? Math.max(period, end - steps[steps.length - FEWEST_TIMES / 2]) : span)
                + (end - steps[steps.length - 2]) / 2;
        Table
                before =
                        rows.select(IntStream.range(0, times.length)
                                .filter(i -> times[i] <= cut)
                                .toArray()),
                after =
                        rows.select(IntStream.range(0, times.length)
                                .filter(i -> times[i] > cut)
                                .toArray());
        try {
            compare(
                    fit.forecast(before, after),
                    repeated(before, after, time, period),
                    after.target(),
                    period > 0 ? "season" : "value",
                    session);
        } catch (InvalidInputException | NumericalException | AccuracyException e) {
            session.warn("there is no backtest of the forecast: " + e.getMessage());
        }
    }

    private static void compare(double[] forecast, double[] repeated, double[] targets, String what, Session session) {
        int[] known = IntStream.range(0, targets.length)
                .filter(i -> !Double.isNaN(repeated[i]))
                .toArray();
        if (known.length == 0) {
            return;
        }
        ToDoubleFunction<double[]> error = values -> Math.sqrt(Arrays.stream(known)
                        .mapToDouble(i -> Math.pow(values[i] - targets[i], 2))
                        .sum()
                / known.length);
        double ours = error.applyAsDouble(forecast), naive = error.applyAsDouble(repeated);
        String scores = "RMSE %s, against %s for repeating the last %s"
                .formatted(Words.number(ours), Words.number(naive), what);
        session.report()
                .put(
                        "backtest",
                        new Report()
                                .put("rows", known.length)
                                .put("rmse", ours)
                                .put("naiveRmse", naive)
                                .put("repeats", what))
                .line("Backtest", "the last " + Words.count(known.length, "row") + ", with the kernel held: " + scores);
        if (ours > naive) {
            session.warn("the forecast of the series' last stretch loses: " + scores
                    + "; try --transform log, --family student or --season");
        }
    }

    /** Returns the calendar's seasons that such steps can show. */
    private static double[] calendar(double step) {
        return CalendarUnit.SEASONS.stream()
                .mapToDouble(period -> period)
                .filter(period -> period > 3 * step)
                .toArray();
    }

    /** Returns for each later row the target of its series that is nearest to whole periods before it, or NaN if there is none. */
    private static double[] repeated(Table before, Table after, int time, double period) {
        var columns = new InputColumns(before.schema());
        double[][] earlier = before.inputs().toRows();
        double[] targets = before.target(), times = before.inputs().column(time);
        boolean several = SeriesEnds.areSeveral(times);
        Function<double[], List<Double>> name = row -> several ? SeriesEnds.labels(columns, row) : List.of();
        Map<List<Double>, List<Integer>> series =
                IntStream.range(0, earlier.length).boxed().collect(Collectors.groupingBy(i -> name.apply(earlier[i])));
        double[] steps = Extent.latest(times);
        double cut = steps[steps.length - 1] + (steps[steps.length - 1] - steps[Math.max(0, steps.length - 2)]) / 2;
        return Arrays.stream(after.inputs().toRows())
                .mapToDouble(row -> {
                    double then = period > 0 ? row[time] - period * Math.ceil((row[time] - cut) / period) : cut;
                    return series.getOrDefault(name.apply(row), List.of()).stream()
                            .min(Comparator.comparingDouble(i -> Math.abs(times[i] - then)))
                            .map(i -> targets[i])
                            .orElse(Double.NaN);
                })
                .toArray();
    }
}
