package org.covsketch.cli;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.covsketch.cli.table.Batch;
import org.covsketch.gp.FittedModel;
import org.covsketch.gp.Model;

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

    /** Returns a target, which is NaN in the rows that lack it, and in all if the model names none. */
    double[] target(int target) {
        return column(
                batch -> target < batch.targets().columns() ? batch.targets().column(target) : new double[0],
                Double.NaN);
    }

    /** Returns one value of each row, such as its exposure, with another where the row or the table has none. */
    double[] column(Function<Batch, double[]> values, double otherwise) {
        return batches.stream()
                .flatMapToDouble(batch -> {
                    double[] own = values.apply(batch);
                    return IntStream.range(0, batch.rows())
                            .mapToDouble(i -> i < own.length && !Double.isNaN(own[i]) ? own[i] : otherwise);
                })
                .toArray();
    }

    /** A row's exposure multiplies its mean, and so its slopes and draws. So does exp(noise / 2), for a known noise of the logarithm. */
    double[] onOwnScale(double[] values, FittedModel model) {
        boolean logarithmic = model instanceof Model regression && regression.hasLogTransform();
        double[] noise = column(Batch::noise, 0), exposure = column(Batch::exposure, 1);
        return IntStream.range(0, values.length)
                .mapToDouble(i -> values[i] * exposure[i] * (logarithmic ? Math.exp(noise[i] / 2) : 1))
                .toArray();
    }
}
