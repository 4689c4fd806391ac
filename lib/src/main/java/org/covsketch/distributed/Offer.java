package org.covsketch.distributed;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;

/** Rows on their way to one cell, each with its remoteness: the lower that is, the more the cell's halo gains from it. */
public final class Offer implements Serializable {
    /** The remoteness of a cell's own rows. */
    static final double OWN = -1;

    private static final long serialVersionUID = 1;

    private final WeightedRows rows;
    private final double[] remoteness;

    private Offer(WeightedRows rows, double[] remoteness) {
        this.rows = rows;
        this.remoteness = remoteness;
    }

    int size() {
        return remoteness.length;
    }

    double[] row(int i) {
        return rows.row(i);
    }

    double remoteness(int i) {
        return remoteness[i];
    }

    static final class Builder {
        private final List<double[]> rows = new ArrayList<>();
        private final DoubleStream.Builder remoteness = DoubleStream.builder();

        void add(double[] row, double value) {
            rows.add(row);
            remoteness.add(value);
        }

        Offer build() {
            return new Offer(new WeightedRows(rows), remoteness.build().toArray());
        }
    }
}
