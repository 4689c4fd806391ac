package org.covsketch.cli.table;

import java.util.List;
import org.covsketch.matrix.Matrix;

/** Consecutive rows of a table, coded by a schema. The arrays that it returns are its own, not copies. */
public final class Batch {
    private final List<List<String>> cells;
    private final Matrix inputs;
    private final RowValues values;

    Batch(List<List<String>> cells, Matrix inputs, RowValues values) {
        this.cells = cells;
        this.inputs = inputs;
        this.values = values;
    }

    /** Returns the number of rows, which is at least 1. */
    public int rows() {
        return inputs.rows();
    }

    /** Returns the coded inputs, all finite. */
    public Matrix inputs() {
        return inputs;
    }

    /** Returns a column for each of {@link Schema#targets}, with NaN where the row or the table has no value. */
    public Matrix targets() {
        return values.targets;
    }

    /** Returns the column of a schema that has at most one target. */
    public double[] target() {
        return values.target();
    }

    /** Returns each row's noise variance, or NaN where the row or the table has none. */
    public double[] noise() {
        return values.noise;
    }

    /** Returns each row's exposure, or NaN where the row or the table has none. */
    public double[] exposure() {
        return values.exposure;
    }

    /** Returns each row's line in the file. */
    public long[] lines() {
        return values.lines;
    }

    Batch withoutCells() {
        return new Batch(List.of(), inputs, values);
    }

    List<String> cells(int row) {
        return cells.get(row);
    }
}
