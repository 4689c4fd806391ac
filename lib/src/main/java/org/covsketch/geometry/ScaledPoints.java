package org.covsketch.geometry;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.internal.Embedding;
import org.covsketch.kernel.internal.InputMap;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Check;

/**
 * Points whose distances are measured with each input divided by its length. Inputs of infinite length are left out.
 *
 * <p>Coordinates are kept unscaled: subtracting before scaling keeps the digits of inputs such as Unix times.
 */
public final class ScaledPoints {
    private final int givenInputs;
    private final UnaryOperator<Matrix> embedding;
    private final Matrix points;
    private final int[] inputs;
    private final double[] scales;

    private ScaledPoints(Matrix given, UnaryOperator<Matrix> embedding, int[] inputs, double[] scales) {
        givenInputs = given.columns();
        this.embedding = embedding;
        points = embedding.apply(given);
        this.inputs = inputs;
        this.scales = scales;
    }

    /** Scales finite points, one to a row, by the distances over which the kernel changes, along its own axes. */
    public static ScaledPoints of(Kernel kernel, Matrix points) {
        InputMap map = Kernels.map(kernel);
        var embedding = new Embedding(Kernels.unmapped(kernel), map.coordinates(points));
        return of(points, given -> embedding.apply(map.coordinates(given)), embedding.lengths());
    }

    public static ScaledPoints of(Matrix points, double[] lengths) {
        Check.that(
                lengths.length == points.columns(),
                "lengths has %s entries for %s inputs",
                lengths.length,
                points.columns());
        return of(points, UnaryOperator.identity(), lengths);
    }

    private static ScaledPoints of(Matrix points, UnaryOperator<Matrix> embedding, double[] lengths) {
        for (int d = 0; d < lengths.length; d++) {
            Check.that(lengths[d] > 0, "lengths[%s] must be positive, but is %s", d, lengths[d]);
        }
        int[] inputs = IntStream.range(0, lengths.length)
                .filter(d -> Double.isFinite(lengths[d]))
                .toArray();
        return new ScaledPoints(
                points,
                embedding,
                inputs,
                Arrays.stream(inputs).mapToDouble(d -> 1 / lengths[d]).toArray());
    }

    /** Returns other points, scaled like these. */
    public ScaledPoints like(Matrix queries) {
        Check.that(
                queries.columns() == givenInputs,
                "queries has %s inputs, but the points have %s",
                queries.columns(),
                givenInputs);
        return new ScaledPoints(queries, embedding, inputs, scales);
    }

    public int size() {
        return points.rows();
    }

    /** Returns the number of inputs that count. */
    public int dimensions() {
        return inputs.length;
    }

    /** Returns the reciprocal length of each dimension, not a copy. */
    public double[] scales() {
        return scales;
    }

    /** Returns some rows' scaled offsets from the first of them, limited to the given size. */
    public Matrix coordinates(int[] rows, double largest) {
        Matrix offsets = Matrix.zeros(rows.length, dimensions());
        for (int d = 0; d < dimensions(); d++) {
            for (int i = 0; i < rows.length; i++) {
                offsets.set(
                        i,
                        d,
                        Math.clamp(
                                (coordinate(rows[i], d) - coordinate(rows[0], d))
                                        * Math.min(scales[d], Double.MAX_VALUE),
                                -largest,
                                largest));
            }
        }
        return offsets;
    }

    /** Returns a point's unscaled coordinate in one dimension. */
    public double coordinate(int row, int dimension) {
        return points.data()[points.index(row, inputs[dimension])];
    }
}
