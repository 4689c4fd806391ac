package org.covsketch.gp.learn;

import java.util.Arrays;
import org.covsketch.matrix.Matrix;

/** The rule by which learning leaves out copies of rows, for others that must see the same likelihood. */
public final class CopiedRows {
    private CopiedRows() {}

    /** Returns the rows that learning keeps, counted from 0. */
    public static int[] kept(Matrix inputs, double[] targets) {
        long[] numbers = Observations.of(inputs, targets).withoutCopies().numbers();
        return Arrays.stream(numbers).mapToInt(number -> (int) number - 1).toArray();
    }
}
