package org.covsketch.geometry;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Check;

/** Euclidean distance over the inputs that count, each divided by its length. */
final class Metric {
    private final int[] inputs;
    private final double[] scales;

    Metric(double[] lengths) {
        for (int d = 0; d < lengths.length; d++) {
            Check.that(lengths[d] > 0, "lengths[%s] must be positive, but is %s", d, lengths[d]);
        }
        inputs = IntStream.range(0, lengths.length)
                .filter(d -> Double.isFinite(lengths[d]))
                .toArray();
        scales = Arrays.stream(inputs).mapToDouble(d -> 1 / lengths[d]).toArray();
    }

    int dimensions() {
        return inputs.length;
    }

    /** Returns the reciprocal length of each dimension, not a copy. */
    double[] scales() {
        return scales;
    }

    /** Returns a point's unscaled coordinate in one dimension. */
    double coordinate(Matrix points, int row, int dimension) {
        return points.data()[points.index(row, inputs[dimension])];
    }
}
