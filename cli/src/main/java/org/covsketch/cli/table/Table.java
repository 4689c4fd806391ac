package org.covsketch.cli.table;

import java.util.Arrays;
import org.covsketch.matrix.Matrix;

/** A whole table as numbers, all finite. The arrays that it returns are its own, not copies. */
public final class Table {
    private final Sheet sheet;
    private final Schema schema;
    private final Matrix inputs;
    private final double[] targets;
    private final double[] noise;
    private final long[] lines;

    Table(Sheet sheet, Schema schema, Matrix inputs, double[] targets, double[] noise, long[] lines) {
        this.sheet = sheet;
        this.schema = schema;
        this.inputs = inputs;
        this.targets = targets;
        this.noise = noise;
        this.lines = lines;
    }

    /** Returns how the columns were coded. */
    public Schema schema() {
        return schema;
    }

    /** Returns the number of rows. */
    public int rows() {
        return lines.length;
    }

    /** Returns the coded inputs, with a column for each of {@link Schema#inputNames}. */
    public Matrix inputs() {
        return inputs;
    }

    /** Returns each row's line in the file. */
    public long[] lines() {
        return lines;
    }

    /** Returns each row's target; empty for a table of points. */
    public double[] targets() {
        return targets;
    }

    /** Returns each row's noise variance; empty unless a column was named for it. */
    public double[] noise() {
        return noise;
    }

    /** Returns some of the rows, with the same schema. They keep the file's order, whatever the order given. */
    public Table select(int[] rows) {
        int[] sorted = Arrays.stream(rows).sorted().distinct().toArray();
        long[] chosen = Arrays.stream(sorted).mapToLong(row -> lines[row]).toArray();
        return new Table(
                sheet, schema, inputs.selectRows(sorted), select(targets, sorted), select(noise, sorted), chosen);
    }

    /** Reads these rows again with their cells as written, so that held-out rows can be treated like a test file. */
    public Batches batches() {
        return new Batches(
                new Sheet(sheet.source().quiet(), sheet.format()),
                schema,
                line -> Arrays.binarySearch(lines, line) >= 0);
    }

    private static double[] select(double[] values, int[] rows) {
        return values.length == 0
                ? values
                : Arrays.stream(rows).mapToDouble(row -> values[row]).toArray();
    }
}
