package org.covsketch.cli.extent;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.covsketch.cli.table.InputColumns;
import org.covsketch.cli.table.Schema;
import org.covsketch.matrix.Matrix;

/** Finds the several series of one table: the combinations of labels that share times. */
public final class SeriesEnds {
    private static final int MOST_SERIES = 10_000;

    private SeriesEnds() {}

    /** Returns a row's coded labels, which name its series. */
    public static List<Double> labels(InputColumns columns, double[] row) {
        return IntStream.range(0, columns.schema().width())
                .filter(input -> columns.kind(input) == Schema.Kind.CATEGORY)
                .mapToObj(input -> row[input])
                .toList();
    }

    /** Returns whether rows at these times belong to several series. If no two share a time, any labels are those of the times. */
    public static boolean areSeveral(double[] times) {
        return Arrays.stream(times).distinct().count() < times.length;
    }

    /** Returns the inputs of each series' last row.  There are none for a single series. */
    static List<double[]> of(InputColumns columns, Matrix inputs) {
        if (columns.time().isEmpty() || columns.quantities().length == inputs.columns()) {
            return List.of();
        }
        double[] times = inputs.column(columns.time().getAsInt());
        return !areSeveral(times)
                ? List.of()
                : latest(columns, IntStream.range(0, times.length).mapToObj(inputs::row));
    }

    static List<double[]> latest(InputColumns columns, Stream<double[]> rows) {
        int time = columns.time().orElseThrow();
        Map<List<Double>, double[]> ends = new LinkedHashMap<>();
        rows.takeWhile(_ -> ends.size() <= MOST_SERIES)
                .forEach(row -> ends.merge(labels(columns, row), row, (a, b) -> b[time] > a[time] ? b : a));
        return ends.size() > MOST_SERIES ? List.of() : List.copyOf(ends.values());
    }
}
