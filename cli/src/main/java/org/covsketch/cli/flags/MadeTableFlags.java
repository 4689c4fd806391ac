package org.covsketch.cli.flags;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.covsketch.cli.extent.Extent;
import org.covsketch.cli.extent.MadeTable;
import org.covsketch.cli.report.Words;
import org.covsketch.cli.table.InputColumns;
import org.covsketch.cli.table.Schema;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.support.Check;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that stand in for a table to predict for. */
public final class MadeTableFlags {
    private static final int MOST_ROWS = 25_000_000;

    @Option(
            names = "--grid",
            paramLabel = "SIZE",
            description = "In place of NEW: a grid over the training rows, such as 200x100.")
    private @Nullable String grid;

    @Option(
            names = "--horizon",
            paramLabel = "N",
            description = "In place of NEW: the next N steps of the series, for each label.")
    private @Nullable Integer horizon;

    @Option(
            names = "--at",
            paramLabel = "COL=VALUE",
            description =
                    "Hold another input of a grid or a horizon at a value; repeatable (default: its median, or commonest label).")
    private List<String> held = new ArrayList<>();

    /** Refuses what is wrong whatever the model is. */
    public void check(@Nullable Path table) {
        long sources = Stream.of(table, grid, horizon).filter(Objects::nonNull).count();
        Check.that(sources > 0, "give a table NEW to predict for, or --grid, or --horizon");
        Check.that(sources == 1, "give only one of a table NEW, --grid and --horizon");
        Check.that(table == null || held.isEmpty(), "--at goes with --grid or --horizon");
        int steps = horizon == null ? 1 : horizon;
        Check.that(steps >= 1 && steps <= MOST_ROWS, "--horizon must be from 1 to %s, but is %s", MOST_ROWS, steps);
    }

    public MadeTable make(Schema schema, Extent extent, Kernel kernel, Consumer<String> warnings) {
        var columns = new InputColumns(schema);
        Map<Integer, String> cells = new HashMap<>();
        for (String setting : held) {
            int equals = setting.indexOf('=');
            Check.that(
                    equals > 0 && !setting.substring(equals + 1).isBlank(),
                    "--at must be COL=VALUE, not '%s'",
                    setting);
            cells.put(
                    columns.find(setting.substring(0, equals), "--at"),
                    setting.substring(equals + 1).strip());
        }
        if (horizon != null) {
            int time = columns.time()
                    .orElseThrow(
                            () -> new IllegalArgumentException(
                                    "--horizon needs a model with a column of dates, or with one numeric input; give a table NEW instead"));
            Check.that(
                    !cells.containsKey(time),
                    "--at cannot hold '%s', which --horizon continues",
                    columns.column(time).name());
            List<MadeTable.Series> series = series(columns, extent, time, cells, warnings);
            Check.that(
                    (long) horizon * series.size() <= MOST_ROWS,
                    "--horizon %s for %s series is over %s rows",
                    horizon,
                    series.size(),
                    MOST_ROWS);
            return MadeTable.horizon(columns, extent, time, horizon, series);
        }
        List<Integer> places = Kernels.globes(kernel, schema.width()).stream()
                .limit(1)
                .flatMap(globe -> Stream.of(globe.longitude(), globe.latitude()))
                .toList();
        List<Integer> free = Stream.concat(
                        places.stream(), Arrays.stream(columns.quantities()).boxed())
                .distinct()
                .filter(input -> !cells.containsKey(input))
                .toList();
        List<Integer> sizes = sizes(Objects.requireNonNull(grid), free.size());
        List<Integer> axes = free.subList(0, sizes.size());
        holdTheRest(columns, extent, axes, cells, warnings);
        return MadeTable.grid(columns, extent, axes, sizes, places.isEmpty() ? -1 : places.getFirst(), cells);
    }

    /** Returns every series whose labels are those that are held, or else the one that the held and typical values make. */
    private static List<MadeTable.Series> series(
            InputColumns columns, Extent extent, int time, Map<Integer, String> held, Consumer<String> warnings) {
        List<Integer> labels = Arrays.stream(columns.firstInputs())
                .filter(input -> columns.kind(input) == Schema.Kind.CATEGORY)
                .boxed()
                .toList();
        List<double[]> ends = extent.ends().stream()
                .filter(row -> labels.stream()
                        .filter(held::containsKey)
                        .allMatch(input ->
                                MadeTable.cell(columns, extent, row, input).equalsIgnoreCase(held.get(input))))
                .toList();
        holdTheRest(
                columns,
                extent,
                Stream.concat(Stream.of(time), ends.isEmpty() ? Stream.empty() : labels.stream())
                        .toList(),
                held,
                warnings);
        if (ends.isEmpty()) {
            return List.of(new MadeTable.Series(extent.high()[time], held));
        }
        return ends.stream()
                .map(row -> {
                    Map<Integer, String> cells = new HashMap<>(held);
                    labels.forEach(input -> cells.put(input, MadeTable.cell(columns, extent, row, input)));
                    return new MadeTable.Series(row[time], cells);
                })
                .toList();
    }

    /** One number serves both axes of a map. */
    private static List<Integer> sizes(String grid, int free) {
        Check.that(
                grid.matches("(?i)\\d{1,8}([x×]\\d{1,8})*"),
                "--grid must be a size such as 200x100 or 500, not '%s'",
                grid);
        List<Integer> given =
                Pattern.compile("\\D").splitAsStream(grid).map(Integer::valueOf).toList();
        Check.that(
                given.size() <= free,
                "--grid %s needs %s that --at does not hold, but the model has %s",
                grid,
                Words.count(given.size(), "numeric input"),
                free);
        List<Integer> sizes = given.size() == 1 ? Collections.nCopies(Math.min(2, free), given.getFirst()) : given;
        double rows = sizes.stream().mapToDouble(size -> size).reduce(1, (a, b) -> a * b);
        Check.that(
                rows >= 1 && rows <= MOST_ROWS,
                "--grid must have from 1 to %s points, but has %s",
                MOST_ROWS,
                Words.precise(rows));
        return sizes;
    }

    private static void holdTheRest(
            InputColumns columns,
            Extent extent,
            List<Integer> axes,
            Map<Integer, String> cells,
            Consumer<String> warnings) {
        List<String> assumed = new ArrayList<>();
        for (int input : columns.firstInputs()) {
            if (!axes.contains(input) && !cells.containsKey(input)) {
                cells.put(input, MadeTable.cell(columns, extent, extent.typical(), input));
                assumed.add(columns.column(input).name() + "=" + cells.get(input));
            }
        }
        if (!assumed.isEmpty()) {
            warnings.accept("the other inputs are held at typical values, " + String.join(", ", assumed)
                    + "; --at COL=VALUE chooses others");
        }
    }
}
