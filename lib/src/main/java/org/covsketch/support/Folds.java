package org.covsketch.support;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A random split of rows into folds whose sizes differ by at most one.
 *
 * @param held the rows of each fold, in order
 */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
public record Folds(int[][] held) {
    public static Folds of(int rows, int folds, long seed) {
        Check.that(
                folds >= 2 && folds <= rows, "the folds must number from 2 to the rows, %s, and not %s", rows, folds);
        int[] shuffled = Seeds.sample(Seeds.stream(seed, "folds"), rows, rows);
        return new Folds(IntStream.range(0, folds)
                .mapToObj(fold -> IntStream.iterate(fold, i -> i < rows, i -> i + folds)
                        .map(i -> shuffled[i])
                        .sorted()
                        .toArray())
                .toArray(int[][]::new));
    }

    /** Returns the rows of all the other folds, in order. */
    public int[] seen(int fold) {
        return IntStream.range(0, held.length)
                .filter(other -> other != fold)
                .flatMap(other -> Arrays.stream(held[other]))
                .sorted()
                .toArray();
    }
}
