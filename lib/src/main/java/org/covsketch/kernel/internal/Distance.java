package org.covsketch.kernel.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.covsketch.InvalidInputException;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.simd.DistanceKernelLoops;
import org.covsketch.support.Check;
import org.covsketch.support.Workers;
import org.jspecify.annotations.Nullable;

/**
 * The squared distance r² = ‖(x − y) / length‖² of a {@link Radial} kernel, and its derivatives.
 *
 * @param lengths one for all inputs, or one for each
 * @param angle for two inputs, the direction of the first length, in radians from the first input towards the second
 * @param categories the inputs that hold labels, so that their difference counts as 0 or 1
 * @param globe two inputs that are degrees on the Earth, and share one entry of the lengths
 */
record Distance(
        List<Setting> lengths,
        @Nullable Setting angle,
        List<Integer> categories,
        @Nullable Globe globe) {
    /** Differences are limited to this, so that an overflow cannot meet a zero or its opposite and give NaN. */
    private static final double FAR = DistanceKernelLoops.FARTHEST;

    Distance {
        lengths = globe == null ? List.copyOf(lengths) : numbered(lengths, globe);
        categories = categories.stream().distinct().sorted().toList();
        Check.that(angle == null || globe == null, "a sphere has no fixed directions, so it takes no angle");
        Check.that(globe == null || categories.stream().noneMatch(globe::has), "a category cannot be on the sphere");
        Check.that(
                angle == null || lengths.size() == 2,
                "an angle needs two inputs with a length each, as in length=[1, 2]");
        Check.that(angle == null || categories.isEmpty(), "categories have no direction, so they take no angle");
        Check.that(categories.isEmpty() || categories.getFirst() >= 0, "categories must not be negative");
    }

    Distance(List<Setting> lengths) {
        this(lengths, null, List.of(), null);
    }

    /** Returns this distance with two of so many inputs on a sphere. If both have a length, the two must be equal. */
    Distance on(Globe pair, int inputs) {
        Check.that(globe == null || globe.equals(pair), "the kernel already has other inputs on a sphere");
        List<Setting> merged = new ArrayList<>(lengths);
        if (lengths.size() == inputs && pair.last() < inputs) {
            Setting east = lengths.get(pair.longitude()), north = lengths.get(pair.latitude());
            Check.that(
                    east.value() == north.value() && east.free() == north.free(),
                    "the longitude and the latitude share one length in km, but have %s and %s",
                    east,
                    north);
            merged.remove(pair.last());
        }
        return new Distance(merged, angle, categories, pair);
    }

    /** Returns the lengths, then the angle if there is one, then any further settings. */
    List<Setting> settings(Setting... further) {
        List<Setting> settings = new ArrayList<>(lengths);
        if (angle != null) {
            settings.add(angle);
        }
        settings.addAll(List.of(further));
        return settings;
    }

    Distance withSettings(List<Setting> settings) {
        return new Distance(
                settings.subList(0, lengths.size()), angle == null ? null : settings.get(2), categories, globe);
    }

    double length(int input) {
        return lengths.get(lengthIndex(input)).value();
    }

    /** Returns how far a point must move along one input to be at r = 1. */
    double reach(int input) {
        if (globe != null && globe.has(input)) {
            return length(input) / Globe.KM_PER_DEGREE;
        }
        return angle == null
                ? length(input)
                : 1 / Math.hypot(Math.cos(angle.value()) / length(input), Math.sin(angle.value()) / length(1 - input));
    }

    double squared(double[] x, double[] y) {
        if (angle != null) {
            double cos = Math.cos(angle.value()), sin = Math.sin(angle.value());
            double dx = limited(x[0] - y[0]), dy = limited(x[1] - y[1]);
            return Math.pow((cos * dx + sin * dy) / length(0), 2) + Math.pow((cos * dy - sin * dx) / length(1), 2);
        }
        double[] from = lift(x), to = lift(y);
        double sum = 0;
        for (int k = 0; k < from.length; k++) {
            double scaled = (categories.contains(k) ? (from[k] == to[k] ? 0 : 1) : from[k] - to[k])
                    / length(owner(k, x.length));
            sum += scaled * scaled;
        }
        return sum;
    }

    /** Returns coordinates in which r is the Euclidean distance, unless a category has more than so many labels. */
    Optional<Matrix> euclidean(Matrix points, int mostLabels) {
        int n = points.rows(), inputs = points.columns();
        List<double[]> axes = new ArrayList<>();
        try (Scratch scratch = Scratch.open()) {
            Matrix lifted = globe == null ? points : globe.lift(points, scratch);
            for (int k = 0; k < lifted.columns(); k++) {
                double[] values = lifted.column(k);
                double length = length(owner(k, inputs));
                if (angle != null) {
                    double[] others = lifted.column(1 - k);
                    double cos = Math.cos(angle.value()), sin = (k == 0 ? 1 : -1) * Math.sin(angle.value());
                    axes.add(IntStream.range(0, n)
                            .mapToDouble(i -> (cos * (values[i] - values[0]) + sin * (others[i] - others[0])) / length)
                            .toArray());
                } else if (categories.contains(k)) {
                    double[] labels = Arrays.stream(values)
                            .map(label -> label + 0.0)
                            .distinct()
                            .limit(mostLabels + 1L)
                            .toArray();
                    if (labels.length > mostLabels) {
                        return Optional.empty();
                    }
                    for (double label : labels) {
                        axes.add(Arrays.stream(values)
                                .map(value -> value == label ? Math.sqrt(0.5) / length : 0)
                                .toArray());
                    }
                } else {
                    axes.add(Arrays.stream(values)
                            .map(value -> (value - values[0]) / length)
                            .toArray());
                }
            }
        }
        Matrix coordinates = Matrix.zeros(n, axes.size());
        IntStream.range(0, axes.size())
                .forEach(k -> coordinates.columnRange(k, 1).assign(Matrix.wrap(axes.get(k))));
        return Optional.of(coordinates);
    }

    /** Returns the pairs of a block, in the coordinates that this distance subtracts. */
    PointPairs pairs(Matrix rows, Matrix columns, Scratch scratch) {
        if (globe == null) {
            return new PointPairs(rows, columns, scratch);
        }
        Matrix lifted = globe.lift(rows, scratch);
        return new PointPairs(lifted, Tiles.areSame(rows, columns) ? lifted : globe.lift(columns, scratch), scratch);
    }

    /** Overwrites entry (i, j) with −½ ∂r²/∂(an input of column j). */
    void fillPulls(Matrix rows, Matrix columns, int input, Matrix tile) {
        tile.fill(0);
        if (angle != null) {
            double cos = Math.cos(angle.value()), sin = Math.sin(angle.value());
            double along = (input == 0 ? cos : sin) / length(0) / length(0),
                    across = (input == 0 ? -sin : cos) / length(1) / length(1);
            addDifferences(rows, columns, 0, _ -> cos * along - sin * across, tile);
            addDifferences(rows, columns, 1, _ -> sin * along + cos * across, tile);
        } else if (globe != null && globe.has(input)) {
            Globe pair = globe;
            Matrix from = pair.coordinates(rows), to = pair.coordinates(columns);
            double[][] tangents = IntStream.range(0, columns.rows())
                    .mapToObj(j -> pair.tangent(columns, j, input))
                    .toArray(double[][]::new);
            IntStream.range(0, 3)
                    .forEach(k ->
                            addDifferences(from, to, k, j -> tangents[j][k] / length(input) / length(input), tile));
        } else if (!categories.contains(input)) {
            addDifferences(rows, columns, input, _ -> 1 / length(input) / length(input), tile);
        }
    }

    /** Returns whether r² is a plain sum of scaled squares in the inputs that a direction changes. */
    boolean isDiagonal(double[] direction) {
        return angle == null
                && IntStream.range(0, direction.length)
                        .noneMatch(
                                k -> direction[k] != 0 && (categories.contains(k) || (globe != null && globe.has(k))));
    }

    /** Overwrites entry (i, j) with −½ of the derivative of r² as column j moves in such a direction. */
    void fillPulls(Matrix rows, Matrix columns, double[] direction, Matrix tile) {
        Matrix weights = Matrix.zeros(direction.length, 1);
        Arrays.setAll(weights.data(), k -> direction[k] / length(k) / length(k));
        double[] origin = columns.row(0);
        addDifferences(
                Gemm.product(Form.NN, Tiles.about(origin, rows), weights, Workers.SERIAL),
                Gemm.product(Form.NN, Tiles.about(origin, columns), weights, Workers.SERIAL),
                0,
                _ -> 1,
                tile.fill(0));
    }

    private static void addDifferences(
            Matrix rows, Matrix columns, int input, IntToDoubleFunction weightOfColumn, Matrix tile) {
        double[] x = rows.data(), out = tile.data();
        for (int j = 0; j < tile.columns(); j++) {
            double weight = limited(weightOfColumn.applyAsDouble(j)), y = columns.get(j, input);
            for (int i = 0, from = rows.index(0, input), to = tile.index(0, j); i < tile.rows(); i++) {
                out[to + i] += limited(weight * limited(x[from + i] - y));
            }
        }
    }

    /** Returns the distances of some {@link #pairs}, valid until the scratch is closed. */
    DistanceStrips over(PointPairs pairs, int inputs, Scratch scratch) {
        return angle == null
                ? new Aligned(pairs, inputs, scratch)
                : new RotatedStrips(pairs, angle.value(), length(0), length(1), scratch);
    }

    void checkInputs(int inputs) {
        if (globe != null) {
            Check.that(
                    globe.last() < inputs,
                    "kernel puts input %s (counting from 1) on a sphere, but there are %s",
                    globe.last() + 1L,
                    inputs);
            Check.that(
                    lengths.size() == 1 || lengths.size() == inputs - 1,
                    "kernel has %s lengths for %s inputs; give one length, or one for the sphere's pair and one for each other input",
                    lengths.size(),
                    inputs);
        } else if (lengths.size() != 1 && lengths.size() != inputs) {
            throw new InvalidInputException("kernel has " + lengths.size() + " lengths for " + inputs
                    + " inputs; give one length, or one for each input");
        }
        if (!categories.isEmpty() && categories.getLast() >= inputs) {
            throw new InvalidInputException("kernel takes input " + (categories.getLast() + 1L)
                    + " (counting from 1) for a category, but there are " + inputs);
        }
    }

    /** Returns the arguments of an expression, for a kernel that sees the given inputs, or all if there are none. */
    String text(List<Integer> inputs) {
        List<Long> labels = categories.stream()
                .map(k -> 1L + (inputs.isEmpty() ? k : inputs.get(k)))
                .toList();
        return "length=" + (lengths.size() == 1 ? lengths.getFirst() : lengths)
                + (angle == null ? "" : ", angle=" + angle)
                + (labels.isEmpty() ? "" : ", categories=" + labels)
                + (globe == null
                        ? ""
                        : ", sphere="
                                + List.of(
                                        globe.among(inputs).longitude() + 1L,
                                        globe.among(inputs).latitude() + 1L));
    }

    private int lengthIndex(int input) {
        return lengths.size() == 1 ? 0 : globe == null ? input : globe.entryOf(input);
    }

    /** Returns the input whose length a coordinate has. A sphere's z follows the inputs. */
    private int owner(int coordinate, int inputs) {
        return globe != null && coordinate == inputs ? globe.latitude() : coordinate;
    }

    private double[] lift(double[] point) {
        return globe == null ? point : globe.lift(point);
    }

    private static List<Setting> numbered(List<Setting> lengths, Globe globe) {
        return IntStream.range(0, lengths.size())
                .mapToObj(entry -> lengths.get(entry).of(lengths.size() == 1 ? -1 : globe.inputOf(entry)))
                .toList();
    }

    private static double limited(double difference) {
        return Math.max(-FAR, Math.min(FAR, difference));
    }

    private final class Aligned implements DistanceStrips {
        private final PointPairs pairs;
        private final int inputs;
        private final int coordinates;

        /** The reciprocal lengths, and 0 for a category. */
        private final double[] scales;

        Aligned(PointPairs pairs, int inputs, Scratch scratch) {
            this.pairs = pairs;
            this.inputs = inputs;
            coordinates = globe == null ? inputs : inputs + 1;
            scales = scratch.array(coordinates);
            for (int k = 0; k < coordinates; k++) {
                scales[k] = 1 / length(owner(k, inputs));
            }
            for (int k : categories) {
                scales[k] = 0;
            }
        }

        @Override
        public void squares(double[] out) {
            pairs.squaredDistances(scales, out);
            for (int k : categories) {
                pairs.addMismatches(k, mismatch(k), out);
            }
        }

        @Override
        public void differentiate(double[] squares, double[] weights, double[] derivatives) {
            // A shared length takes all of r² in one pass, unless r² has overflowed.
            double shared = lengths.size() == 1 ? Tiles.dot(weights, squares, pairs.count()) : Double.NaN;
            if (Double.isFinite(shared)) {
                derivatives[0] += shared;
                return;
            }
            for (int k = 0; k < coordinates; k++) {
                derivatives[lengthIndex(owner(k, inputs))] +=
                        scales[k] == 0 ? weightedMismatches(k, weights) : pairs.weightedSquares(k, scales[k], weights);
            }
        }

        private double weightedMismatches(int input, double[] weights) {
            try (Scratch scratch = Scratch.open()) {
                double[] work = pairs.newQuantity(scratch);
                Arrays.fill(work, 0, pairs.count(), 0);
                pairs.addMismatches(input, mismatch(input), work);
                return Tiles.dot(weights, work, pairs.count());
            }
        }

        private double mismatch(int input) {
            return Math.min(1 / (length(input) * length(input)), FAR);
        }
    }
}
