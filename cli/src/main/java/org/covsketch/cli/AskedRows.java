package org.covsketch.cli;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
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

    /** Under the log transform a row's known noise raises its mean, and so its slopes and draws, by exp(noise / 2). */
    double[] withKnownNoise(double[] values, boolean logarithmic) {
        if (!logarithmic) {
            return values;
        }
        double[] noise = column(Batch::noise);
        return IntStream.range(0, values.length)
                .mapToDouble(i -> Double.isNaN(noise[i]) ? values[i] : values[i] * Math.exp(noise[i] / 2))
                .toArray();
    }

    /** Returns one value of each row, such as a target. */
    double[] column(Function<Batch, double[]> values) {
        return batches.stream().map(values).flatMapToDouble(Arrays::stream).toArray();
    }
}
