package org.covsketch.gp.internal;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.covsketch.InvalidInputException;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.jspecify.annotations.Nullable;

/**
 * How the targets relate to the sides that a predictor is conditioned on.
 *
 * @param levels one for each target
 * @param regressors those of a linear trend, or null
 * @param logarithmic whether the process is that of the targets' logarithms
 */
public record Response(List<Level> levels, @Nullable Regressors regressors, boolean logarithmic) {
    public Response {
        levels = List.copyOf(levels);
    }

    /** Returns the response of one plain target. */
    public static Response ofMean(double mean) {
        return new Response(List.of(new Level(mean, 1)), null, false);
    }

    /** Returns a copy of the targets, or their logarithms. The function says where a row is, for an error. */
    public static Matrix transformed(Matrix targets, boolean logarithmic, IntFunction<String> place) {
        Matrix values = targets.copy();
        for (int j = 0; logarithmic && j < values.columns(); j++) {
            for (int i = 0; i < values.rows(); i++) {
                if (!(values.get(i, j) > 0)) {
                    throw new InvalidInputException("the log transform needs positive targets, but %s has %s"
                            .formatted(place.apply(i), values.get(i, j)));
                }
                values.set(i, j, Math.log(values.get(i, j)));
            }
        }
        return values;
    }

    public int targets() {
        return levels.size();
    }

    public int sideCount() {
        return targets() + (regressors == null ? 0 : regressors.count());
    }

    /** Returns the sides of some rows, given their {@link #transformed} targets. */
    public Matrix sides(Matrix inputs, Matrix transformed) {
        Matrix sides = regressors == null ? transformed.copy() : Dense.beside(transformed, regressors.at(inputs));
        addMeans(-1, sides);
        return sides;
    }

    /** Adds a multiple of each target's constant mean to its column. */
    void addMeans(double sign, Matrix columns) {
        for (int j = 0; j < targets(); j++) {
            double mean = sign * levels.get(j).mean();
            for (int i = 0; i < columns.rows(); i++) {
                columns.add(i, j, mean);
            }
        }
    }

    /** Returns the matrix that keeps one target's side, and those of the trend. */
    Matrix selection(int target) {
        int[] kept = IntStream.range(0, sideCount())
                .filter(side -> side == target || side >= targets())
                .toArray();
        return Dense.selectColumns(Matrix.identity(sideCount()), kept);
    }
}
