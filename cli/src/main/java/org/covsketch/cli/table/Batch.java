package org.covsketch.cli.table;

import java.util.List;
import org.covsketch.matrix.Matrix;

/** Consecutive rows of a table, coded by a schema. The arrays that it returns are its own, not copies. */
public final class Batch {
    private final List<List<String>> cells;
    private final Matrix inputs;
    private final double[] targets;
    private final double[] noise;

    Batch(List<List<String>> cells, Matrix inputs, double[] targets, double[] noise) {
        this.cells = cells;
        this.inputs = inputs;
        this.targets = targets;
        this.noise = noise;
    }

    /** Returns the number of rows, which is at least 1. */
    public int rows() {
        return cells.size();
    }

    /** Returns the coded inputs, all finite. */
    public Matrix inputs() {
        return inputs;
    }

    /** Returns each row's target, or NaN where the row or the table has none. */
    public double[] targets() {
        return targets;
    }

    /** Returns each row's noise variance, or NaN where the row or the table has none. */
    public double[] noise() {
        return noise;
    }

    List<String> cells(int row) {
        return cells.get(row);
    }
}
