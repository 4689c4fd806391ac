package org.covsketch.kernel.internal;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.simd.ArrayLoops;
import org.covsketch.support.Check;
import org.jspecify.annotations.Nullable;

/**
 * What happens to the inputs before a kernel sees them: a monotone warp of each, and then a linear map of all. It also
 * holds how the signal and the noise vary with them. Each table has a row for every input, which may be empty.
 *
 * <p>Everything is piecewise linear between an input's knots. Beyond them a warp goes on straight, and a profile stays
 * level. The middle knot stays in place, so the coordinates keep the units of the inputs.
 */
public final class InputMap {
    /** The map that changes nothing, for any number of inputs. */
    public static final InputMap NONE = new InputMap(Map.of());

    private static final double[] EMPTY = {};

    private final Map<Part, double[][]> tables = new EnumMap<>(Part.class);
    private final int inputs;

    /** Each knot's warped distance from the middle one. */
    private final double[][] heights;

    /** Checks the tables, and keeps those that hold anything. */
    public InputMap(Map<Part, double[][]> given) {
        given.forEach((part, table) -> {
            if (Arrays.stream(table).anyMatch(row -> row.length > 0)) {
                tables.put(part, table);
            }
        });
        inputs = tables.values().stream().mapToInt(table -> table.length).max().orElse(0);
        tables.forEach((part, table) ->
                Check.that(table.length == inputs, "%s has %s rows for %s inputs", part, table.length, inputs));
        heights = new double[inputs][];
        for (int input = 0; input < inputs; input++) {
            check(input);
            double[] knots = row(Part.KNOTS, input), slopes = row(Part.WARP, input), rise = new double[knots.length];
            for (int piece = 0; piece < slopes.length; piece++) {
                rise[piece + 1] = rise[piece] + slopes[piece] * (knots[piece + 1] - knots[piece]);
            }
            heights[input] = Arrays.stream(rise)
                    .map(height -> height - rise[rise.length / 2])
                    .toArray();
        }
    }

    public boolean has(Part part) {
        return tables.containsKey(part);
    }

    /** Returns whether the signal or the noise depends on the inputs. */
    public boolean varies() {
        return has(Part.SIGNAL) || has(Part.NOISE);
    }

    /** Returns whether an input's coordinate differs from the input. */
    public boolean moves(int input) {
        return row(Part.WARP, input).length + row(Part.METRIC, input).length > 0;
    }

    /** Returns the coordinates of some points, which may be the same matrix. Each point's bits depend on it alone. */
    public Matrix coordinates(Matrix points) {
        if (!has(Part.WARP) && !has(Part.METRIC)) {
            return points;
        }
        Matrix offsets = offsets(points), coordinates = points.copy();
        for (int k = 0; k < inputs; k++) {
            if (moves(k)) {
                coordinates.columnRange(k, 1).fill(centre(k));
                for (int j = 0; j < inputs; j++) {
                    if (metric(k, j) != 0) {
                        ArrayLoops.INSTANCE.axpy(
                                metric(k, j),
                                offsets.data(),
                                offsets.index(0, j),
                                coordinates.data(),
                                coordinates.index(0, k),
                                points.rows());
                    }
                }
            }
        }
        return coordinates;
    }

    /** Returns the warped distance of each input from its middle knot, on which the metric acts. */
    public Matrix offsets(Matrix points) {
        Matrix offsets = points.copy();
        double[] values = offsets.data();
        for (int j = 0; j < inputs; j++) {
            double[] knots = row(Part.KNOTS, j), slopes = row(Part.WARP, j), height = heights[j];
            double centre = centre(j);
            for (int at = offsets.index(0, j), end = at + points.rows(); at < end; at++) {
                if (slopes.length == 0) {
                    values[at] -= centre;
                } else {
                    int piece = piece(knots, values[at]);
                    values[at] = height[piece] + slopes[piece] * (values[at] - knots[piece]);
                }
            }
        }
        return offsets;
    }

    /** Returns the derivative of a coordinate by a warped input. */
    public double metric(int coordinate, int input) {
        double[] row = row(Part.METRIC, coordinate);
        return row.length > 0 ? row[input] : coordinate == input ? 1 : 0;
    }

    /** Returns at each point the factor of the signal's standard deviation, or of the noise's variance. */
    public double[] factors(Part profile, Matrix points) {
        double[] sums = new double[points.rows()], values = points.data();
        for (int j = 0; j < inputs; j++) {
            double[] knots = row(Part.KNOTS, j), levels = row(profile, j);
            for (int i = 0, at = points.index(0, j); levels.length > 0 && i < sums.length; i++) {
                int piece = piece(knots, values[at + i]);
                double share = Math.clamp((values[at + i] - knots[piece]) / (knots[piece + 1] - knots[piece]), 0, 1);
                sums[i] += levels[piece] + share * (levels[piece + 1] - levels[piece]);
            }
        }
        Arrays.setAll(sums, i -> Math.exp(sums[i]));
        return sums;
    }

    /** Returns each row of some values times the signal's factor at its point, in a new matrix if the signal varies. */
    public Matrix scaled(Matrix points, Matrix values) {
        return has(Part.SIGNAL) ? Dense.scaleRows(factors(Part.SIGNAL, points), values.copy()) : values;
    }

    /** Returns the derivative of a warp, or of a profile's logarithm, by its input. At a knot it is that on the right. */
    public double slope(Part part, int input, double value) {
        double[] knots = row(Part.KNOTS, input), row = row(part, input);
        if (row.length == 0) {
            return part == Part.WARP ? 1 : 0;
        }
        int piece = piece(knots, value);
        if (part == Part.WARP) {
            return row[piece];
        }
        boolean within = value >= knots[0] && value < knots[knots.length - 1];
        return within ? (row[piece + 1] - row[piece]) / (knots[piece + 1] - knots[piece]) : 0;
    }

    /** Returns how many inputs the tables are for, or 0 if there are none. */
    int inputs() {
        return inputs;
    }

    private double[] row(Part part, int input) {
        double[][] table = tables.get(part);
        return table == null ? EMPTY : table[input];
    }

    private double centre(int input) {
        double[] knots = row(Part.KNOTS, input);
        return knots.length == 0 ? 0 : knots[knots.length / 2];
    }

    /** Returns the piece between two knots that holds a value, or the nearest. Counting is quicker than a search among so few knots, since it has no branch to mispredict. */
    public static int piece(double[] knots, double value) {
        int piece = 0;
        for (int k = 1; k < knots.length - 1; k++) {
            piece += (int) (~Double.doubleToRawLongBits(value - knots[k] + 0.0) >>> 63);
        }
        return piece;
    }

    private void check(int input) {
        double[] knots = row(Part.KNOTS, input);
        Check.that(
                knots.length != 1 && IntStream.range(1, knots.length).allMatch(k -> knots[k] > knots[k - 1]),
                "the knots of input %s must be none, or at least two that rise",
                input + 1);
        for (Part part : tables.keySet()) {
            double[] row = Check.finite(part.toString(), row(part, input));
            int wanted =
                    part == Part.METRIC ? inputs : part == Part.WARP ? Math.max(0, knots.length - 1) : knots.length;
            Check.that(
                    row.length == 0 || row.length == wanted,
                    "row %s of %s must have %s entries or none, but has %s",
                    input + 1,
                    part,
                    wanted,
                    row.length);
        }
        Check.that(
                Arrays.stream(row(Part.WARP, input)).allMatch(slope -> slope > 0),
                "the slopes of a warp must be positive");
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof InputMap that
                && Arrays.stream(Part.values())
                        .allMatch(part -> Arrays.deepEquals(tables.get(part), that.tables.get(part)));
    }

    @Override
    public int hashCode() {
        return Arrays.deepHashCode(tables.values().toArray());
    }

    /** Returns the tables as the further arguments of an expression. */
    @Override
    public String toString() {
        return tables.entrySet().stream()
                .map(table -> ", " + table.getKey() + "="
                        + Arrays.stream(table.getValue())
                                .map(row -> Arrays.stream(row)
                                        .mapToObj(Setting::text)
                                        .toList())
                                .toList())
                .collect(Collectors.joining());
    }

    /** The tables, as an expression names them. */
    public enum Part {
        /** Rising values of the input. */
        KNOTS,
        /** The slope between each two knots. */
        WARP,
        /** The coefficients of the input's coordinate on all the warped inputs. */
        METRIC,
        /** At each knot, what the input adds to the logarithm of the signal's standard deviation. */
        SIGNAL,
        /** At each knot, what the input adds to the logarithm of the noise's variance. */
        NOISE;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }
}
