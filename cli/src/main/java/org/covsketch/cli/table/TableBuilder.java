package org.covsketch.cli.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Memory;
import org.jspecify.annotations.Nullable;

/** One reading of a whole table, which learns its schema. */
final class TableBuilder {
    private static final int ROWS_BETWEEN_CHECKS = 256;

    private final Sheet sheet;
    private final Source source;
    private final List<Column> inputs = new ArrayList<>();
    private final @Nullable Column target;
    private final @Nullable Column noise;
    private final LongStream.Builder lines = LongStream.builder();
    private int rows;

    /** Chooses the columns; a target of −1 is none. */
    TableBuilder(Sheet sheet, int targetColumn, List<String> inputNames, @Nullable String noiseName) {
        this.sheet = sheet;
        source = sheet.source();
        int noiseColumn = noiseName == null ? -1 : sheet.require(noiseName, "the noise");
        int[] inputColumns = inputNames.isEmpty()
                ? Arrays.stream(sheet.dataColumns())
                        .filter(column -> column != targetColumn && column != noiseColumn)
                        .toArray()
                : inputNames.stream()
                        .mapToInt(name -> sheet.require(name, "--inputs"))
                        .toArray();
        int[] wanted = IntStream.concat(Arrays.stream(inputColumns), IntStream.of(targetColumn, noiseColumn))
                .filter(column -> column >= 0)
                .toArray();
        requireDistinct(sheet, wanted);
        List<Integer> categorical = sheet.format().categorical().stream()
                .map(name -> sheet.require(name, "--categorical"))
                .toList();
        var survey = new Survey(sheet, wanted);
        for (int column : inputColumns) {
            boolean declared = categorical.contains(column);
            Schema.Kind kind = declared
                    ? Schema.Kind.CATEGORY
                    : Objects.requireNonNullElse(survey.kind(column), Schema.Kind.NUMBER);
            inputs.add(new Column(survey.reader(column, kind, null), declared));
        }
        if (targetColumn >= 0 && survey.kind(targetColumn) != null && survey.kind(targetColumn) != Schema.Kind.NUMBER) {
            throw source.error("the target " + Text.quote(sheet.names().get(targetColumn))
                    + " does not hold numbers; choose another column with --target");
        }
        target = numbers(survey, targetColumn);
        noise = numbers(survey, noiseColumn);
    }

    Table read(boolean numbersCategories) {
        readRows();
        inputs.removeIf(this::isLeftOut);
        if (inputs.isEmpty()) {
            throw source.error("no column is left to be an input, of " + Text.list(sheet.names())
                    + "; if they were split wrongly, pass --delimiter");
        }
        List<Schema.Input> described = inputs.stream()
                .map(column -> column.describe(numbersCategories))
                .toList();
        for (int k = 0; k < inputs.size(); k++) {
            warnOfFilling(source, described.get(k), inputs.get(k).missing());
            inputs.get(k).warnOfSlips();
        }
        if (target != null) {
            target.warnOfSlips();
        }
        var schema = new Schema(
                Arrays.stream(sheet.dataColumns()).mapToObj(sheet.names()::get).toList(),
                described,
                target == null ? null : target.reader().name(),
                noise == null ? null : noise.reader().name());
        requireRoom(schema.width() + 2.0 * inputs.size());
        Matrix coded = Matrix.zeros(rows, schema.width());
        for (int k = 0, first = 0;
                k < inputs.size();
                first += schema.inputs().get(k).width(), k++) {
            inputs.get(k).code(schema.inputs().get(k), coded, first);
        }
        return new Table(
                sheet,
                schema,
                coded,
                toArray(target),
                toArray(noise),
                lines.build().toArray());
    }

    static void warnOfFilling(Source source, Schema.Input input, long count) {
        if (count > 0) {
            source.warn("filled " + Text.count(count, "missing value") + " in column " + Text.quote(input.name())
                    + (input.numbered() ? " with a category of their own" : " with the training mean"));
        }
    }

    private void readRows() {
        long dropped = 0;
        var totals = new Totals();
        try (Rows records = sheet.open()) {
            for (Row row = sheet.next(records); row != null; row = sheet.next(records)) {
                totals.see(row);
                if (!readRow(row)) {
                    dropped++;
                } else if (++rows % ROWS_BETWEEN_CHECKS == 0) {
                    requireRoom(3.0 * (inputs.size() + 1));
                }
            }
        }
        totals.refuse(source);
        if (target != null && dropped > 0) {
            String lack =
                    " no value for the target " + Text.quote(target.reader().name());
            if (rows == 0) {
                throw source.error("there is" + lack + "; choose another column with --target");
            }
            source.warn("dropped " + Text.count(dropped, "row") + " with" + lack);
        }
    }

    private boolean readRow(Row row) {
        if (target != null) {
            double value = target.reader().value(row);
            if (Double.isNaN(value)) {
                return false;
            }
            target.add(value);
        }
        if (noise != null) {
            double variance = noise.reader().value(row);
            if (Double.isNaN(variance) || variance < 0) {
                throw noise.reader().error(row, "is no noise variance: every row needs one, of 0 or more");
            }
            noise.add(variance);
        }
        for (Column input : inputs) {
            input.read(row);
        }
        lines.add(row.line());
        return true;
    }

    private boolean isLeftOut(Column column) {
        String defect = column.defect();
        if (defect != null) {
            source.warn("column " + Text.quote(column.reader().name()) + " is left out: " + defect);
        }
        return defect != null;
    }

    private void requireRoom(double doublesPerRow) {
        // The table's length is not known yet, so the message cannot say how much heap is enough.
        if (rows * doublesPerRow > Memory.budget()) {
            throw source.error(
                    "the heap is full after " + rows + " rows; choose fewer columns with --inputs, or raise -Xmx");
        }
    }

    private static void requireDistinct(Sheet sheet, int[] columns) {
        Set<Integer> seen = new HashSet<>();
        for (int column : columns) {
            String name = sheet.names().get(column);
            if (!seen.add(sheet.find(name))) {
                throw sheet.source()
                        .error("column " + Text.quote(name) + " is chosen twice, as input, target or noise;"
                                + " check --inputs, and --target, which is the last column unless named");
            }
        }
    }

    private static @Nullable Column numbers(Survey survey, int column) {
        return column < 0 ? null : new Column(survey.reader(column, Schema.Kind.NUMBER, null), false);
    }

    private static double[] toArray(@Nullable Column column) {
        return column == null ? new double[0] : column.toArray();
    }

    /** Watches for a last row of totals, which would otherwise pass for one more category. */
    private static final class Totals {
        private static final Pattern LABEL = Pattern.compile("(?i)((grand )?totals?|sum):?");

        private long count;
        private long line;

        void see(Row row) {
            boolean total = row.chars()[0] > '9' && LABEL.matcher(row.text(0)).matches();
            count += total ? 1 : 0;
            line = total ? row.line() : 0;
        }

        void refuse(Source source) {
            if (count == 1 && line > 0) {
                throw source.error(line, "the last row holds totals, not data; remove it");
            }
        }
    }
}
