package org.covsketch.cli.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Memory;
import org.covsketch.support.Workers;
import org.jspecify.annotations.Nullable;

/** One reading of a whole table, which learns its schema. */
final class TableBuilder {
    private static final int ROWS_BETWEEN_CHECKS = 256;
    private static final int FEWEST_SUMMED = 5;

    private final Sheet sheet;
    private final Source source;
    private final List<Column> inputs = new ArrayList<>();
    private final List<TargetColumn> targets = new ArrayList<>();
    private final @Nullable Column noise;
    private final @Nullable Column exposure;
    private int rows;

    TableBuilder(Sheet sheet, Roles roles) {
        this.sheet = sheet;
        source = sheet.source();
        ColumnPlaces places = ColumnPlaces.of(sheet, roles);
        List<Integer> categorical = sheet.categorical();
        var survey = new Survey(sheet, places.columns());
        for (int column : places.inputs()) {
            boolean declared = categorical.contains(column);
            Schema.Kind kind = declared ? Schema.Kind.CATEGORY : survey.inputKind(column);
            inputs.add(new Column(survey.reader(column, kind, null), declared));
        }
        for (int column : places.targets()) {
            boolean declared = roles.targetKind() == Roles.TargetKind.DETECT && categorical.contains(column);
            targets.add(new TargetColumn(
                    survey,
                    column,
                    declared ? Roles.TargetKind.CLASSES : roles.targetKind(),
                    places.targets().size() == 1));
        }
        noise = column(survey.numbers(places.noise()));
        exposure = column(survey.numbers(places.exposure()));
    }

    Table read(boolean numbersCategories, BulkReader bulk) {
        long[] bulkLines = readInBulk(bulk);
        long[] lines = bulkLines != null ? bulkLines : readRows();
        Workers workers = bulk.workers();
        inputs.removeIf(this::isLeftOut);
        if (inputs.isEmpty()) {
            throw source.error("no column is left to be an input, of " + Text.list(sheet.names())
                    + "; if they were split wrongly, pass --delimiter");
        }
        List<Schema.Input> described =
                workers.map(inputs.size(), k -> inputs.get(k).describe(numbersCategories));
        List<Optional<String>> slips = workers.map(
                inputs.size(), k -> Optional.ofNullable(inputs.get(k).slip()));
        for (int k = 0; k < inputs.size(); k++) {
            InputCoder.warnOfFilling(source, described.get(k), inputs.get(k).missing());
            slips.get(k).ifPresent(source::warn);
        }
        Matrix values = Matrix.zeros(rows, targets.size());
        for (int k = 0; k < targets.size(); k++) {
            System.arraycopy(targets.get(k).finish(), 0, values.data(), values.index(0, k), rows);
        }
        refuseTotals(values, lines[rows - 1]);
        var schema = new Schema(
                Arrays.stream(sheet.dataColumns()).mapToObj(sheet.names()::get).toList(),
                described,
                targetNames(),
                targets.isEmpty() ? List.of() : targets.getFirst().classes(),
                noise == null ? null : noise.reader().name(),
                exposure == null ? null : exposure.reader().name());
        requireRoom(schema.width() + 2.0 * inputs.size());
        Matrix coded = Matrix.zeros(rows, schema.width());
        int[] first = new InputColumns(schema).firstInputs();
        workers.forEach(inputs.size(), k -> inputs.get(k).code(described.get(k), coded, first[k]));
        return new Table(sheet, schema, coded, new RowValues(values, toArray(noise), toArray(exposure), lines));
    }

    private List<String> targetNames() {
        return targets.stream().map(TargetColumn::name).toList();
    }

    /** Returns the lines of the rows that are kept, or null, having changed nothing, if they must be read one by one. */
    private long @Nullable [] readInBulk(BulkReader bulk) {
        List<Column> columns =
                new ArrayList<>(targets.stream().map(TargetColumn::values).toList());
        columns.addAll(inputs);
        Stream.of(noise, exposure).filter(Objects::nonNull).forEach(columns::add);
        BulkValues read = bulk.read(sheet, columns.stream().map(Column::reader).toList());
        if (read == null) {
            return null;
        }
        int dropped = read.dropIncomplete(targets.size());
        if ((noise != null && !Measure.NOISE.allows(read.columns.get(columns.indexOf(noise)), read.rows))
                || (exposure != null
                        && !Measure.EXPOSURE.allows(read.columns.get(columns.indexOf(exposure)), read.rows))) {
            return null;
        }
        rows = read.rows;
        bulk.workers().forEach(columns.size(), k -> columns.get(k).adopt(read.columns.get(k), rows));
        RowValues.warnOfDropping(source, targetNames(), dropped, rows);
        return rows == read.lines.length ? read.lines : Arrays.copyOf(read.lines, rows);
    }

    /** Returns the lines of the rows that are kept. */
    private long[] readRows() {
        LongStream.Builder lines = LongStream.builder();
        long dropped = 0;
        try (Rows records = sheet.open()) {
            for (Row row = sheet.next(records); row != null; row = sheet.next(records)) {
                if (!readRow(row)) {
                    dropped++;
                    continue;
                }
                lines.add(row.line());
                if (++rows % ROWS_BETWEEN_CHECKS == 0) {
                    requireRoom(3.0 * (inputs.size() + Math.max(1, targets.size())));
                }
            }
        }
        RowValues.warnOfDropping(source, targetNames(), dropped, rows);
        return lines.build().toArray();
    }

    private boolean readRow(Row row) {
        if (!targets.isEmpty() && targets.stream().noneMatch(target -> target.isIn(row))) {
            return false;
        }
        for (TargetColumn target : targets) {
            target.read(row);
        }
        if (noise != null) {
            noise.add(Measure.NOISE.require(noise.reader(), row));
        }
        if (exposure != null) {
            exposure.add(Measure.EXPOSURE.require(exposure.reader(), row));
        }
        for (Column input : inputs) {
            input.read(row);
        }
        return true;
    }

    /** A last row of totals with no label shows itself by a blank input, and a target that adds up the others. */
    private void refuseTotals(Matrix values, long lastLine) {
        if (targets.isEmpty()
                || rows < FEWEST_SUMMED
                || !targets.getFirst().classes().isEmpty()
                || inputs.stream().noneMatch(Column::lacksOnlyLast)) {
            return;
        }
        double[] target = values.column(0);
        double sum = Arrays.stream(target, 0, rows - 1).sum();
        if (Math.abs(target[rows - 1] - sum) < 1e-4 * Math.abs(sum)) {
            throw source.error(lastLine, "the last row holds totals, not data; remove it, or label it Total");
        }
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

    private static @Nullable Column column(@Nullable CellReader reader) {
        return reader == null ? null : new Column(reader, false);
    }

    private static double[] toArray(@Nullable Column column) {
        return column == null ? new double[0] : column.toArray();
    }
}
