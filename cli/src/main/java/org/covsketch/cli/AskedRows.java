package org.covsketch.cli;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.covsketch.cli.table.Batch;

/** Consecutive batches of a table, which a model answers together. */
record AskedRows(List<Batch> batches) {
    int size() {
        return batches.stream().mapToInt(Batch::rows).sum();
    }

    double[][] inputs() {
        return batches.stream()
                .flatMap(batch -> Arrays.stream(batch.inputs().toRows()))
                .toArray(double[][]::new);
    }

    /** Returns one value of each row, such as a target. */
    double[] column(Function<Batch, double[]> values) {
        return batches.stream().map(values).flatMapToDouble(Arrays::stream).toArray();
    }
}
