package org.covsketch.cli.table;

import java.util.List;
import org.covsketch.matrix.Matrix;

/** Consecutive rows of a table, coded by a schema. The arrays that it returns are its own, not copies. */
public final class Batch {
    private final List<List<String>> cells;
    private final Matrix inputs;
    private final Outcomes outcomes;

    Batch(List<List<String>> cells, Matrix inputs, Outcomes outcomes) {
        this.cells = cells;
        this.inputs = inputs;
        this.outcomes = outcomes;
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
        return outcomes.targets;
    }

    /** Returns the column of a schema that has at most one target. */
    public double[] target() {
        return outcomes.target();
    }

    /** Returns each row's noise variance, or NaN where the row or the table has none. */
    public double[] noise() {
        return outcomes.noise;
    }

    /** Returns each row's exposure, or NaN where the row or the table has none. */
    public double[] exposure() {
        return outcomes.exposure;
    }

    /** Returns each row's line in the file. */
    public long[] lines() {
        return outcomes.lines;
    }

    Batch withoutCells() {
        return new Batch(List.of(), inputs, outcomes);
    }

    List<String> cells(int row) {
        return cells.get(row);
    }
}
