package org.covsketch.kernel.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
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

    TermMap map() {
        return globe != null ? globe : angle != null ? new TermMap.Turn(angle.value()) : TermMap.FLAT;
    }

    double length(int input) {
        return length(input, Integer.MAX_VALUE);
    }

    /** Returns the length of a coordinate, for points of so many inputs. */
    double length(int coordinate, int inputs) {
        return lengths.get(entryOf(coordinate, inputs)).value();
    }

    /** Returns which of the lengths that is. */
    int entryOf(int coordinate, int inputs) {
        return lengths.size() == 1 ? 0 : globe == null ? coordinate : globe.entryOf(coordinate, inputs);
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
        try (Scratch scratch = Scratch.open()) {
            Matrix both = map().lift(Matrix.ofRows(new double[][] {x, y}), scratch);
            double sum = 0;
            for (int k = 0; k < both.columns(); k++) {
                double from = both.get(0, k), to = both.get(1, k);
                double scaled = (categories.contains(k) ? (from == to ? 0 : 1) : from - to) / length(k, x.length);
                sum += scaled * scaled;
            }
            return sum;
        }
    }

    /** Returns coordinates in which r is the Euclidean distance, unless a category has more than so many labels. */
    Optional<Matrix> euclidean(Matrix points, int mostLabels) {
        List<double[]> axes = new ArrayList<>();
        try (Scratch scratch = Scratch.open()) {
            Matrix lifted = map().lift(points, scratch);
            for (int k = 0; k < lifted.columns(); k++) {
                double[] values = lifted.column(k);
                double length = length(k, points.columns());
                if (!categories.contains(k)) {
                    axes.add(Arrays.stream(values)
                            .map(value -> (value - values[0]) / length)
                            .toArray());
                    continue;
                }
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
            }
        }
        Matrix coordinates = Matrix.zeros(points.rows(), axes.size());
        IntStream.range(0, axes.size())
                .forEach(k -> coordinates.columnRange(k, 1).assign(Matrix.wrap(axes.get(k))));
        return Optional.of(coordinates);
    }

    /** Overwrites entry (i, j) with −½ ∂r²/∂(an input of column j). */
    void fillPulls(Matrix rows, Matrix columns, int input, Matrix tile) {
        tile.fill(0);
        if (categories.contains(input)) {
            return;
        }
        TermMap map = map();
        try (Scratch scratch = Scratch.open()) {
            Matrix from = map.lift(rows, scratch), to = map.lift(columns, scratch);
            for (int j = 0; j < columns.rows(); j++) {
                double[] tangent = map.tangent(columns.row(j), input);
                for (int k = 0; k < tangent.length; k++) {
                    if (tangent[k] != 0) {
                        double length = length(k, rows.columns());
                        addDifferences(
                                tangent[k] / length / length,
                                from.columnRange(k, 1),
                                to.get(j, k),
                                tile.columnRange(j, 1));
                    }
                }
            }
        }
    }

    /** Returns whether r² is a plain sum of scaled squares in the inputs that a direction changes. */
    boolean isDiagonal(double[] direction) {
        TermMap map = map();
        return IntStream.range(0, direction.length)
                .noneMatch(k -> direction[k] != 0 && (categories.contains(k) || map.has(k)));
    }

    /** Overwrites entry (i, j) with −½ of the derivative of r² as column j moves in such a direction. */
    void fillPulls(Matrix rows, Matrix columns, double[] direction, Matrix tile) {
        Matrix weights = Matrix.zeros(direction.length, 1);
        Arrays.setAll(weights.data(), k -> direction[k] / length(k) / length(k));
        double[] origin = columns.row(0);
        Matrix from = Gemm.product(Form.NN, Tiles.subtract(origin, rows.copy()), weights, Workers.SERIAL);
        Matrix to = Gemm.product(Form.NN, Tiles.subtract(origin, columns.copy()), weights, Workers.SERIAL);
        for (int j = 0; j < columns.rows(); j++) {
            addDifferences(1, from, to.get(j, 0), tile.columnRange(j, 1).fill(0));
        }
    }

    private static void addDifferences(double weight, Matrix values, double origin, Matrix sums) {
        double[] x = values.data(), out = sums.data();
        for (int i = 0, from = values.index(0, 0), to = sums.index(0, 0); i < sums.rows(); i++) {
            out[to + i] += limited(limited(weight) * limited(x[from + i] - origin));
        }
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

    private static List<Setting> numbered(List<Setting> lengths, Globe globe) {
        return IntStream.range(0, lengths.size())
                .mapToObj(entry -> lengths.get(entry).of(lengths.size() == 1 ? -1 : globe.inputOf(entry)))
                .toList();
    }

    private static double limited(double difference) {
        return Math.max(-FAR, Math.min(FAR, difference));
    }
}
