package org.covsketch.distributed;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.covsketch.matrix.Matrix;

/** Rows one after another in one array, as they travel: each is its inputs, its label and its weight. */
public final class WeightedRows implements Serializable {
    private static final long serialVersionUID = 1;

    private final int width;
    private final double[] cells;

    /** Copies one row or more. */
    public WeightedRows(List<double[]> rows) {
        width = rows.getFirst().length;
        cells = Matrix.zeros(width, rows.size()).data();
        for (int i = 0; i < rows.size(); i++) {
            System.arraycopy(rows.get(i), 0, cells, i * width, width);
        }
    }

    public int size() {
        return cells.length / width;
    }

    /** Returns a copy of the inputs, one point to a row. */
    public Matrix inputs() {
        return table().rowRange(0, width - 2).transpose();
    }

    /** Returns the labels less a mean. */
    public double[] targets(double mean) {
        return Arrays.stream(table().row(width - 2)).map(label -> label - mean).toArray();
    }

    public double[] weights() {
        return table().row(width - 1);
    }

    /** Returns each row's variance, given that of a row of weight 1. */
    double[] noises(double noise) {
        return Arrays.stream(weights()).map(weight -> noise / weight).toArray();
    }

    double[] row(int i) {
        return table().column(i);
    }

    WeightedRows select(IntStream rows) {
        return new WeightedRows(rows.mapToObj(this::row).toList());
    }

    private Matrix table() {
        return Matrix.wrap(cells, width, size());
    }
}
