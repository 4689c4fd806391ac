package org.covsketch.cli.extent;

import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.covsketch.cli.table.DateSpelling;
import org.covsketch.cli.table.InputColumns;
import org.covsketch.cli.table.Schema;
import org.covsketch.cli.table.Table;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Seeds;

/**
 * Where the training rows lie, which a model saves for grids, horizons and plots. The arrays are not copied.
 *
 * @param rows how many there are
 * @param low the least value of each input
 * @param high the greatest
 * @param typical the median of each input, and the commonest category
 * @param relevance of each input
 * @param longitudes the least and greatest of each few degrees, if the model has a sphere
 * @param times the latest distinct values of the input that is time, in order, if there is one
 * @param dates how that input is spelled, if it holds dates
 * @param sample the inputs and then the first target of some rows, if there can be a curve or a map to show them on
 * @param recent the same for the latest rows
 * @param ends the inputs of each series' last row, if the table holds several
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Extent(
        long rows,
        double[] low,
        double[] high,
        double[] typical,
        double[] relevance,
        double[] longitudes,
        double[] times,
        DateSpelling dates,
        List<double[]> sample,
        List<double[]> recent,
        List<double[]> ends) {
    private static final int MOST_ROWS = 2500;
    private static final int MOST_ENTRIES = 4 * MOST_ROWS;
    private static final int MOST_TIMES = 10_000;
    private static final double LONGITUDE_BIN = 5;

    /** Measures the rows that a kernel was fitted to. */
    public static Extent of(Table table, Kernel kernel, double[] relevance) {
        OptionalInt date = new InputColumns(table.schema()).firstDate();
        DateSpelling dates = date.isPresent() ? DateSpelling.of(table, date.getAsInt()) : DateSpelling.ISO_DATE;
        return of(table.schema(), table.inputs(), table.targets().column(0), kernel, relevance, dates);
    }

    /** Does the same for rows that come from no file. */
    public static Extent of(
            Schema schema, Matrix inputs, double[] targets, Kernel kernel, double[] relevance, DateSpelling dates) {
        int n = inputs.rows(), width = inputs.columns();
        var columns = new InputColumns(schema);
        int[] sampled = Seeds.sample(Seeds.stream(0, "extent"), n, Math.min(n, MOST_ROWS));
        List<DoubleSummaryStatistics> ranges = IntStream.range(0, width)
                .mapToObj(k -> Arrays.stream(inputs.column(k)).summaryStatistics())
                .toList();
        int[] longitudes = Kernels.longitudes(kernel, width);
        double[] times =
                columns.time().isPresent() ? inputs.column(columns.time().getAsInt()) : new double[0];
        int kept = width <= 2 || longitudes.length > 0 || times.length > 0 ? capacity(width) : 0;
        IntFunction<double[]> row = i -> DoubleStream.concat(Arrays.stream(inputs.row(i)), DoubleStream.of(targets[i]))
                .toArray();
        return new Extent(
                n,
                ranges.stream().mapToDouble(DoubleSummaryStatistics::getMin).toArray(),
                ranges.stream().mapToDouble(DoubleSummaryStatistics::getMax).toArray(),
                typical(columns, inputs.selectRows(sampled)),
                relevance,
                longitudes.length == 0 ? new double[0] : outermost(inputs.column(longitudes[0])),
                latest(times),
                dates,
                Arrays.stream(sampled)
                        .filter(i -> !Double.isNaN(targets[i]))
                        .limit(kept)
                        .mapToObj(row)
                        .toList(),
                n <= kept
                        ? List.of()
                        : Arrays.stream(latestRows(times, kept))
                                .filter(i -> !Double.isNaN(targets[i]))
                                .mapToObj(row)
                                .toList(),
                SeriesEnds.of(columns, inputs));
    }

    /** Returns this extent with further rows. What is typical and relevant stays as it was. */
    public Extent plus(Table table, Kernel kernel) {
        Extent added = of(table.schema(), table.inputs(), table.targets().column(0), kernel, relevance, dates);
        long all = rows + added.rows;
        int capacity = capacity(low.length);
        double share = Math.min(1, (double) capacity / all);
        OptionalInt time = new InputColumns(table.schema()).time();
        List<double[]> both = Stream.concat(latestRows().stream(), added.latestRows().stream())
                .toList();
        return new Extent(
                all,
                IntStream.range(0, low.length)
                        .mapToDouble(k -> Math.min(low[k], added.low[k]))
                        .toArray(),
                IntStream.range(0, low.length)
                        .mapToDouble(k -> Math.max(high[k], added.high[k]))
                        .toArray(),
                typical,
                relevance,
                outermost(joined(longitudes, added.longitudes)),
                latest(joined(times, added.times)),
                dates,
                // The samples are in random order, so their beginnings are samples too.
                Stream.concat(
                                sample.stream().limit(Math.round(share * rows)),
                                added.sample.stream().limit(Math.round(share * added.rows)))
                        .toList(),
                time.isEmpty() || all <= capacity
                        ? List.of()
                        : Arrays.stream(latestRows(
                                        both.stream()
                                                .mapToDouble(row -> row[time.getAsInt()])
                                                .toArray(),
                                        capacity))
                                .mapToObj(both::get)
                                .toList(),
                ends.isEmpty()
                        ? ends
                        : SeriesEnds.latest(
                                new InputColumns(table.schema()),
                                Stream.concat(
                                        ends.stream(),
                                        Arrays.stream(table.inputs().toRows()))));
    }

    /** Returns the latest rows, none left out between them. */
    public List<double[]> latestRows() {
        return recent.isEmpty() ? sample : recent;
    }

    /**
     * Returns the ends of the shortest arc that holds every longitude. That is the range of the numbers, unless the places
     * lie on both sides of their seam; the arc then starts west of it and runs on past it.
     */
    public double[] arc() {
        double west = longitudes[0], east = longitudes[longitudes.length - 1];
        if (east - west >= 360 + LONGITUDE_BIN) {
            return new double[] {west, west + 360};
        }
        double[] arc = {west, Math.min(east, west + 360)};
        for (int i = 1; i < longitudes.length; i++) {
            if (longitudes[i - 1] + 360 - longitudes[i] < Math.min(arc[1] - arc[0], east - west - 6 * LONGITUDE_BIN)) {
                double shift = longitudes[i] > 180 ? -360 : 0;
                arc = new double[] {longitudes[i] + shift, longitudes[i - 1] + 360 + shift};
            }
        }
        return arc;
    }

    /** Returns the latest distinct times, in order. */
    public static double[] latest(double[] times) {
        double[] sorted = times.clone();
        Arrays.sort(sorted);
        return IntStream.iterate(sorted.length - 1, i -> i >= 0, i -> i - 1)
                .filter(i -> i == 0 || sorted[i] != sorted[i - 1])
                .limit(MOST_TIMES)
                .mapToDouble(i -> sorted[i])
                .sorted()
                .toArray();
    }

    /** Returns so many rows with the latest times. Of rows with equal times, the last count as later. */
    public static int[] latestRows(double[] times, int count) {
        if (times.length <= count) {
            return IntStream.range(0, times.length).toArray();
        }
        double[] sorted = times.clone();
        Arrays.sort(sorted);
        double first = sorted[times.length - count];
        return IntStream.concat(
                        IntStream.range(0, times.length).filter(i -> times[i] > first),
                        IntStream.range(0, times.length)
                                .map(i -> times.length - 1 - i)
                                .filter(i -> times[i] == first))
                .limit(count)
                .sorted()
                .toArray();
    }

    private static int capacity(int width) {
        return Math.clamp(MOST_ENTRIES / (width + 1), 1, MOST_ROWS);
    }

    private static double[] typical(InputColumns columns, Matrix sample) {
        double[] typical = new double[sample.columns()];
        int[] firsts = columns.firstInputs();
        for (int k = 0; k < firsts.length; k++) {
            Schema.Input column = columns.schema().inputs().get(k);
            double[] values = sample.column(firsts[k]);
            if (column.kind() != Schema.Kind.CATEGORY) {
                Arrays.sort(values);
                typical[firsts[k]] = values[values.length / 2];
            } else if (column.numbered()) {
                int[] counts = new int[column.categories().size() + 1];
                Arrays.stream(values).forEach(label -> counts[(int) label]++);
                typical[firsts[k]] =
                        IntStream.range(0, counts.length - 1).reduce(0, (a, b) -> counts[b] > counts[a] ? b : a);
            } else {
                typical[firsts[k] + column.fill().indexOf(Collections.max(column.fill()))] = 1;
            }
        }
        return typical;
    }

    private static double[] outermost(double[] longitudes) {
        Map<Double, DoubleSummaryStatistics> bins = new HashMap<>();
        for (double longitude : longitudes) {
            bins.computeIfAbsent(Math.floor(longitude / LONGITUDE_BIN), _ -> new DoubleSummaryStatistics())
                    .accept(longitude);
        }
        return bins.values().stream()
                .flatMapToDouble(bin -> DoubleStream.of(bin.getMin(), bin.getMax()))
                .sorted()
                .toArray();
    }

    private static double[] joined(double[] a, double[] b) {
        return DoubleStream.concat(Arrays.stream(a), Arrays.stream(b)).toArray();
    }
}
