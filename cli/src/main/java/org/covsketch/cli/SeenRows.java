package org.covsketch.cli;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.covsketch.cli.table.Batch;
import org.covsketch.support.Seeds;

/** A sample of the rows that a command has predicted, for its plot. Its memory does not grow with the rows. */
final class SeenRows {
    private static final int MOST = 3000;

    private final List<double[]> sample = new ArrayList<>();
    private final List<DoubleSummaryStatistics> ranges = new ArrayList<>();
    private final RandomGenerator random = Seeds.stream(0, "seen rows");
    private long rows;

    void add(Batch batch) {
        int width = batch.inputs().columns();
        while (ranges.size() < width) {
            ranges.add(new DoubleSummaryStatistics());
        }
        for (int i = 0; i < batch.rows(); i++) {
            double[] row = Arrays.copyOf(batch.inputs().row(i), width + 1);
            row[width] = batch.targets().columns() == 0
                    ? Double.NaN
                    : batch.targets().get(i, 0);
            IntStream.range(0, width).forEach(k -> ranges.get(k).accept(row[k]));
            long place = random.nextLong(++rows);
            if (rows <= MOST) {
                sample.add(row);
            } else if (place < MOST) {
                sample.set((int) place, row);
            }
        }
    }

    /** Returns the inputs of each sampled row, and then its first target or NaN. */
    List<double[]> sample() {
        return sample;
    }

    /** Returns the least and the greatest value of an input, or nothing if there were no rows. */
    DoubleStream ends(int input) {
        return rows == 0
                ? DoubleStream.empty()
                : DoubleStream.of(ranges.get(input).getMin(), ranges.get(input).getMax());
    }
}
