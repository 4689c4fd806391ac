package org.covsketch.cli.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;
import org.covsketch.matrix.Matrix;
import org.jspecify.annotations.Nullable;

/**
 * A table that is read against a schema a few thousand rows at a time, so that its length takes no memory.
 *
 * {@snippet :
 * try (Batches batches = reader.batches(path, schema);
 *         var writer = new PredictionWriter(output, batches.header())) {
 *     for (Batch batch = batches.next(); batch != null; batch = batches.next()) {
 *         writer.write(batch, mean, sd, latentSd);
 *     }
 *     writer.commit();
 * }
 * }
 */
public final class Batches implements AutoCloseable {
    private static final int MOST_ROWS = 8192;
    private static final int MOST_CELLS = 1 << 19;
    private static final int MOST_CHARACTERS = 1 << 23;

    private final Sheet sheet;
    private final Schema schema;
    private final int width;
    private final LongPredicate wantedLines;
    private final List<InputCoder> coders = new ArrayList<>();
    private final List<@Nullable CellReader> targets = new ArrayList<>();
    private final Labels classes;
    private final @Nullable CellReader noise;
    private final @Nullable CellReader exposure;
    private final Rows rows;
    private boolean training;
    private long kept;
    private long dropped;
    private boolean ended;

    Batches(Sheet sheet, Schema schema, LongPredicate wantedLines) {
        this.sheet = sheet;
        this.schema = schema;
        this.wantedLines = wantedLines;
        width = schema.width();
        ColumnPlaces places = ColumnPlaces.of(sheet, schema);
        var survey = new Survey(sheet, places.columns());
        for (int k = 0, first = 0; k < schema.inputs().size(); k++) {
            Schema.Input input = schema.inputs().get(k);
            coders.add(new InputCoder(input, survey.reader(places.inputs().get(k), input.kind(), input), first));
            first += input.width();
        }
        classes = new Labels(schema.classes());
        Schema.Kind kind = schema.classes().isEmpty() ? Schema.Kind.NUMBER : Schema.Kind.CATEGORY;
        places.targets().forEach(column -> targets.add(column < 0 ? null : survey.reader(column, kind, null)));
        noise = survey.numbers(places.noise());
        exposure = survey.numbers(places.exposure());
        rows = sheet.open();
    }

    /** Returns the schema that the rows are coded by. */
    public Schema schema() {
        return schema;
    }

    /** Returns the table's column names as written. */
    public List<String> header() {
        return sheet.writtenNames();
    }

    /** Whether the table has any of the target columns. */
    public boolean hasTarget() {
        return targets.stream().anyMatch(Objects::nonNull);
    }

    /** Whether the table has the column of one of {@link Schema#targets}. */
    public boolean hasTarget(int target) {
        return targets.get(target) != null;
    }

    /** Returns the next rows, or null after the last. Warnings about the whole table come with the last. */
    public @Nullable Batch next() {
        int capacity = Math.clamp(MOST_CELLS / (width + header().size()), 1, MOST_ROWS);
        Matrix inputs = Matrix.zeros(capacity, width);
        var values = new RowValues(
                Matrix.zeros(capacity, targets.size()), new double[capacity], new double[capacity], new long[capacity]);
        List<List<String>> cells = new ArrayList<>();
        for (int characters = 0; !ended && cells.size() < capacity && characters < MOST_CHARACTERS; ) {
            Row row = sheet.next(rows);
            if (row == null) {
                ended = true;
                RowValues.warnOfDropping(sheet.source(), schema.targets(), dropped, kept);
                coders.forEach(InputCoder::warn);
            } else if (wantedLines.test(row.line()) && read(row, inputs, values, cells.size())) {
                cells.add(row.texts(header().size()));
                characters += row.length();
            }
        }
        int count = cells.size();
        return count == 0
                ? null
                : new Batch(
                        cells,
                        inputs.rowRange(0, count).copy(),
                        values.select(IntStream.range(0, count).toArray()));
    }

    @Override
    public void close() {
        rows.close();
    }

    /** Returns the schema with the labels that rows to fit have added. */
    Schema grownSchema() {
        return new Schema(
                schema.columns(),
                coders.stream().map(InputCoder::input).toList(),
                schema.targets(),
                schema.classes(),
                schema.noise(),
                schema.exposure());
    }

    Sheet sheet() {
        return sheet;
    }

    /** Holds the table to the rules for rows to fit: it needs every column, and a row with no target is dropped. */
    void requireTrainingColumns() {
        if (targets.isEmpty()) {
            throw sheet.source().error("there is no target column, which rows to fit need");
        }
        for (int k = 0; k < targets.size(); k++) {
            requireColumn(targets.get(k), schema.targets().get(k), "target");
        }
        requireColumn(noise, schema.noise(), "noise");
        requireColumn(exposure, schema.exposure(), "exposure");
        coders.forEach(InputCoder::admitLabels);
        training = true;
    }

    private void requireColumn(@Nullable CellReader reader, @Nullable String name, String role) {
        if (name != null && reader == null) {
            throw sheet.source()
                    .error("no column %s for the model's %s, which rows to fit need; the columns are %s"
                            .formatted(Text.quote(name), role, Text.list(sheet.names())));
        }
    }

    /** Reads a row into place i, and returns whether it is kept. */
    private boolean read(Row row, Matrix inputs, RowValues values, int i) {
        for (int k = 0; k < targets.size(); k++) {
            values.targets.set(i, k, target(targets.get(k), row));
        }
        if (training && Arrays.stream(values.targets.row(i)).allMatch(Double::isNaN)) {
            dropped++;
            return false;
        }
        for (InputCoder coder : coders) {
            coder.code(row, inputs, i);
        }
        values.noise[i] = measure(Measure.NOISE, noise, row);
        values.exposure[i] = measure(Measure.EXPOSURE, exposure, row);
        values.lines[i] = row.line();
        kept++;
        return true;
    }

    private double target(@Nullable CellReader reader, Row row) {
        if (reader == null || reader.kind() == Schema.Kind.NUMBER) {
            return reader == null ? Double.NaN : reader.value(row);
        }
        double index = classes.indexOf(reader, row);
        if (index < 0) {
            throw reader.error(row, "is a class that training did not see; it saw " + Text.list(schema.classes()));
        }
        return index;
    }

    private double measure(Measure measure, @Nullable CellReader reader, Row row) {
        if (reader == null) {
            return Double.NaN;
        }
        return training ? measure.require(reader, row) : measure.read(reader, row);
    }
}
