package org.covsketch.gp.family;

import java.util.function.IntFunction;
import org.covsketch.InvalidInputException;
import org.covsketch.support.Pick;

/**
 * What was observed in each row.
 *
 * @param offsets added to the latent function before the law sees it: the logarithms of the exposures
 */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
public record Observed(double[] values, double[] offsets) {
    /** Whole numbers are exact up to here. */
    private static final double LARGEST_COUNT = 0x1p53;

    /** Refuses what is no count. The function says where a row is. */
    public static void checkCounts(double[] values, IntFunction<String> place) {
        for (int i = 0; i < values.length; i++) {
            if (!(values[i] >= 0 && values[i] <= LARGEST_COUNT && values[i] == Math.rint(values[i]))) {
                throw new InvalidInputException("a count must be a whole number from 0 to 9e15, but %s has %s"
                        .formatted(place.apply(i), values[i]));
            }
        }
    }

    public int size() {
        return values.length;
    }

    public Observed select(int[] rows) {
        return new Observed(Pick.at(values, rows), Pick.at(offsets, rows));
    }
}
