package org.covsketch.gp.eigen;

import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.covsketch.support.Workers;

/** A sum over blocks of rows, in an order that does not depend on the thread count. */
final class BlockSums {
    /** A multiple of every product's tile, and small enough for a block to stay in the cache. */
    private static final int ROWS = 240;

    private static final int MOST_PARTS = 64;

    private BlockSums() {}

    /** Returns how many partial sums a pass keeps: few enough for adding them up to cost little. */
    static int parts(int rows, int rank) {
        long affordable = Math.min(rows / (2 * ROWS + 4L * rank), (1L << 22) / ((long) rank * rank) + 2);
        return Integer.highestOneBit(Math.clamp(affordable, 1, MOST_PARTS));
    }

    /** Adds every block to a partial sum, and merges each later sum into the first, which it returns. */
    static <S> S sum(BasisData data, int rank, int panels, Supplier<S> zero, Body<S> body, BiConsumer<S, S> merge) {
        int n = data.rows(), parts = parts(n, rank);
        List<S> sums = Stream.generate(zero).limit(parts).toList();
        Supplier<double[][]> scratch = () -> new double[panels][(rank + FeatureRegression.SIDES) * Math.min(n, ROWS)];
        data.workers().forEach(parts, scratch, (space, part) -> {
            int start = (int) ((long) n * part / parts), end = (int) ((long) n * (part + 1) / parts);
            Workers.SERIAL.forRanges(
                    end - start, ROWS, (first, count) -> body.add(start + first, count, space, sums.get(part)));
        });
        sums.stream().skip(1).forEach(sum -> merge.accept(sums.getFirst(), sum));
        return sums.getFirst();
    }

    @FunctionalInterface
    interface Body<S> {
        /** Each array of the scratch space has room for the block's features and right-hand sides. */
        void add(int first, int count, double[][] space, S sum);
    }
}
