package org.covsketch.cli.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Memory;

/** A whole table as numbers, all finite but for a target that a row lacks among several. The arrays that it returns are its own, not copies. */
public final class Table {
    private final Sheet sheet;
    private final Schema schema;
    private final Matrix inputs;
    private final RowValues values;

    Table(Sheet sheet, Schema schema, Matrix inputs, RowValues values) {
        this.sheet = sheet;
        this.schema = schema;
        this.inputs = inputs;
        this.values = values;
    }

    /**
     * Reads all of a later table as further rows to fit. It must have the schema's targets, noise and exposure; rows with no target are dropped, as in training. The caller closes the batches.
     */
    public static Table collect(Batches batches) {
        batches.requireTrainingColumns();
        Schema schema = batches.schema();
        List<Batch> parts = new ArrayList<>();
        long rows = 0;
        for (Batch batch = batches.next(); batch != null; batch = batches.next()) {
            parts.add(batch.withoutCells());
            rows += batch.rows();
            Memory.require(
                    2.0 * rows * (schema.width() + 4),
                    "reading " + batches.sheet().source(),
                    "add fewer rows at once");
        }
        var values = new RowValues(
                stack(parts, Batch::targets),
                schema.noise() == null
                        ? new double[0]
                        : stack(parts, part -> Matrix.wrap(part.noise())).column(0),
                schema.exposure() == null
                        ? new double[0]
                        : stack(parts, part -> Matrix.wrap(part.exposure())).column(0),
                parts.stream()
                        .flatMapToLong(part -> Arrays.stream(part.lines()))
                        .toArray());
        return new Table(batches.sheet(), batches.grownSchema(), stack(parts, Batch::inputs), values);
    }

    /** Returns how the columns were coded. */
    public Schema schema() {
        return schema;
    }

    /** Returns the number of rows. */
    public int rows() {
        return inputs.rows();
    }

    /** Returns the coded inputs, with a column for each of {@link Schema#inputNames}. */
    public Matrix inputs() {
        return inputs;
    }

    /** Returns each row's line in the file. */
    public long[] lines() {
        return values.lines;
    }

    /** Returns a column for each of {@link Schema#targets}. A class is its index in {@link Schema#classes}. */
    public Matrix targets() {
        return values.targets;
    }

    /** Returns a copy of the column of a table that has one target. */
    public double[] target() {
        return values.target();
    }

    /** Returns each row's noise variance; empty unless a column was named for it. */
    public double[] noise() {
        return values.noise;
    }

    /** Returns each row's exposure; empty unless a column was named for it. */
    public double[] exposure() {
        return values.exposure;
    }

    /** Returns some of the rows, with the same schema. They keep the file's order, whatever the order given. */
    public Table select(int[] rows) {
        int[] sorted = Arrays.stream(rows).sorted().distinct().toArray();
        return new Table(sheet, schema, inputs.selectRows(sorted), values.select(sorted));
    }

    /** Returns these rows as one batch, without their cells. */
    public Batch asBatch() {
        return new Batch(List.of(), inputs, values);
    }

    /** Reads these rows again with their cells as written, so that held-out rows can be treated like a test file. */
    public Batches batches() {
        return new Batches(sheet.quiet(), schema, line -> Arrays.binarySearch(values.lines, line) >= 0);
    }

    private static Matrix stack(List<Batch> parts, Function<Batch, Matrix> block) {
        Matrix whole = Matrix.zeros(
                parts.stream().mapToInt(Batch::rows).sum(),
                block.apply(parts.getFirst()).columns());
        int first = 0;
        for (Batch part : parts) {
            Matrix rows = block.apply(part);
            for (int j = 0; j < rows.columns(); j++) {
                System.arraycopy(rows.data(), rows.index(0, j), whole.data(), whole.index(first, j), rows.rows());
            }
            first += rows.rows();
        }
        return whole;
    }
}
