package org.covsketch.cli.extent;

import static java.nio.charset.StandardCharsets.UTF_8;

import de.siegmar.fastcsv.writer.CsvWriter;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.covsketch.InvalidInputException;
import org.covsketch.cli.output.FileErrors;
import org.covsketch.cli.table.DateSpelling;
import org.covsketch.cli.table.InputColumns;
import org.covsketch.cli.table.Schema;
import org.covsketch.cli.table.Schema.Kind;
import org.covsketch.cli.table.TableFormat;
import org.covsketch.kernel.CalendarYears;
import org.covsketch.support.Check;

/**
 * A table to predict for that nobody had to write: a grid over the training rows, or their next steps. It is a temporary
 * file, and is read like any other table.
 *
 * @param file has the model's input columns
 * @param axes the inputs that change from row to row, the fastest first
 */
public record MadeTable(Path file, List<Integer> axes) {
    public static final TableFormat FORMAT =
            new TableFormat(TableFormat.Kind.CSV, ',', '.', UTF_8, null, true, 0, List.of(), List.of(), null);

    /** Writes a grid with so many values along each axis. The other columns hold the given cells, by input. */
    public static MadeTable grid(
            InputColumns columns,
            Extent extent,
            List<Integer> axes,
            List<Integer> sizes,
            int longitude,
            Map<Integer, String> held) {
        List<List<String>> cells = IntStream.range(0, axes.size())
                .mapToObj(a ->
                        along(columns.kind(axes.get(a)), extent, axes.get(a), sizes.get(a), axes.get(a) == longitude))
                .toList();
        int rows = sizes.stream().reduce(1, Math::multiplyExact);
        return write(columns, axes, IntStream.range(0, rows).mapToObj(row -> {
            List<String> changing = new ArrayList<>();
            for (int a = 0, rest = row; a < axes.size(); rest /= sizes.get(a), a++) {
                changing.add(cells.get(a).get(rest % sizes.get(a)));
            }
            return with(held, axes, changing);
        }));
    }

    /** Writes the next steps of the input that is time, for each series: its last time, and its labels by input. */
    public static MadeTable horizon(InputColumns columns, Extent extent, int time, int steps, List<Series> series) {
        Check.that(extent.times().length > 1, "the training rows have only one time, and so no step to continue in");
        Check.that(
                columns.kind(time) != Kind.TIME,
                "--horizon needs dates or numbers, but '%s' is a time of day",
                columns.column(time).name());
        DoubleFunction<Stream<String>> after =
                columns.kind(time) == Kind.DATE ? nextDates(extent) : nextNumbers(extent.times());
        return write(
                columns,
                List.of(time),
                series.stream()
                        .flatMap(each -> after.apply(each.end)
                                .limit(steps)
                                .map(cell -> with(each.cells, List.of(time), List.of(cell)))));
    }

    /** Returns the cell of the column that starts at an input, in a coded row. */
    public static String cell(InputColumns columns, Extent extent, double[] row, int input) {
        Schema.Input column = columns.column(input);
        double value = row[input];
        if (column.kind() != Kind.CATEGORY) {
            return column.kind() == Kind.DATE
                    ? extent.dates().format(CalendarYears.toDate(value))
                    : cell(column.kind(), value, 0);
        }
        int label = column.numbered()
                ? (int) value
                : IntStream.range(0, column.categories().size())
                        .filter(k -> row[input + k] == 1)
                        .findFirst()
                        .orElse(Integer.MAX_VALUE);
        return label < column.categories().size() ? column.categories().get(label) : "";
    }

    private static List<String> along(Kind kind, Extent extent, int input, int size, boolean isLongitude) {
        double low = extent.low()[input];
        double[] ends = isLongitude ? extent.arc() : new double[] {low, extent.high()[input]};
        double step = size == 1 ? 0 : (ends[1] - ends[0]) / (size - 1);
        return IntStream.range(0, size)
                .mapToDouble(i -> size == 1 ? (ends[0] + ends[1]) / 2 : i == size - 1 ? ends[1] : ends[0] + i * step)
                // An arc across the seam is written in the table's own convention.
                .map(x -> !isLongitude || ends[0] == low
                        ? x
                        : ends[0] < low ? (x < 0 ? x + 360 : x) : (x > 180 ? x - 360 : x))
                .mapToObj(x -> cell(kind, x, step))
                .toList();
    }

    /** Spells a value with the digits that its distance from the next one calls for. */
    private static String cell(Kind kind, double value, double step) {
        return switch (kind) {
            case DATE ->
                (step * 365 > 2 ? DateSpelling.ISO_DATE : DateSpelling.ISO_TIME).format(CalendarYears.toDate(value));
            case TIME ->
                DateTimeFormatter.ISO_LOCAL_TIME.format(
                        LocalTime.ofSecondOfDay(Math.min(Math.round(3600 * value), 86_399)));
            case NUMBER, CATEGORY ->
                plain(step == 0 ? BigDecimal.valueOf(value) : rounded(value, 9 - (int) Math.floor(Math.log10(step))));
        };
    }

    /** Dates are coded to about 10 microseconds, and read back to a millisecond. */
    private static DoubleFunction<Stream<String>> nextDates(Extent extent) {
        double[] times = extent.times();
        int offset = extent.dates().offset();
        boolean resolved = DateSteps.usualYears(times) > CalendarYears.of(Duration.ofSeconds(1))
                || Arrays.stream(times)
                        .allMatch(time ->
                                Math.abs(CalendarYears.of(CalendarYears.toDate(time)) - time) <= 4 * Math.ulp(time));
        Check.that(
                resolved,
                "the series has steps finer than a millisecond, which --horizon cannot continue; give a table NEW of the times");
        DateSteps steps = DateSteps.of(Arrays.stream(times)
                        .mapToObj(time -> CalendarYears.toDate(time).plusSeconds(offset))
                        .distinct()
                        .toList())
                .orElseThrow(
                        () -> new InvalidInputException(
                                "the series' dates follow no calendar that --horizon knows; give a table NEW of the dates to predict for"));
        return last -> steps.after(CalendarYears.toDate(last).plusSeconds(offset))
                .map(date -> extent.dates().format(date.minusSeconds(offset)));
    }

    /** A step such as 1/12 that the table has rounded is found again from the whole span, and rounded alike. */
    private static DoubleFunction<Stream<String>> nextNumbers(double[] times) {
        double[] gaps = IntStream.range(1, times.length)
                .mapToDouble(i -> times[i] - times[i - 1])
                .sorted()
                .toArray();
        double usual = gaps[(gaps.length - 1) / 2], last = times[times.length - 1];
        boolean even = Arrays.stream(gaps).allMatch(gap -> Math.abs(gap / usual - Math.rint(gap / usual)) < 0.2);
        double step = even
                ? (last - times[0])
                        / Arrays.stream(gaps).map(gap -> Math.rint(gap / usual)).sum()
                : usual;
        int written = Arrays.stream(times)
                .mapToInt(time -> BigDecimal.valueOf(time).stripTrailingZeros().scale())
                .max()
                .orElse(0);
        int decimals = Math.min(written, 9 - (int) Math.floor(Math.log10(step)));
        return end -> LongStream.iterate(1, k -> k + 1).mapToObj(k -> plain(rounded(end + k * step, decimals)));
    }

    private static BigDecimal rounded(double value, int decimals) {
        return BigDecimal.valueOf(value).setScale(decimals, RoundingMode.HALF_EVEN);
    }

    private static String plain(BigDecimal value) {
        return value.stripTrailingZeros().toPlainString();
    }

    private static IntFunction<String> with(Map<Integer, String> held, List<Integer> axes, List<String> changing) {
        return input -> axes.contains(input) ? changing.get(axes.indexOf(input)) : held.getOrDefault(input, "");
    }

    private static MadeTable write(InputColumns columns, List<Integer> axes, Stream<IntFunction<String>> rows) {
        int[] inputs = columns.firstInputs();
        try {
            Path file = Files.createTempFile("covsketch-", ".csv");
            file.toFile().deleteOnExit();
            try (CsvWriter csv = CsvWriter.builder().build(file, UTF_8)) {
                csv.writeRecord(columns.schema().inputs().stream()
                        .map(Schema.Input::name)
                        .toList());
                rows.forEachOrdered(cells ->
                        csv.writeRecord(Arrays.stream(inputs).mapToObj(cells).toList()));
            }
            return new MadeTable(file, axes);
        } catch (IOException e) {
            throw FileErrors.writing("a temporary file", e);
        }
    }

    /** A series to continue: its last time, and the cells of the other columns by their first input. */
    public record Series(double end, Map<Integer, String> cells) {}
}
