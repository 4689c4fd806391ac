package org.covsketch.kernel.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.covsketch.InvalidInputException;
import org.covsketch.simd.DistanceKernelLoops;
import org.covsketch.support.Check;
import org.jspecify.annotations.Nullable;

/**
 * The squared distance r² = ‖(x − y) / length‖² of a {@link Radial} kernel, and its derivatives.
 *
 * @param lengths one for all inputs, or one for each
 * @param angle for two inputs, the direction of the first length, in radians from the first input towards the second
 * @param categories the inputs that hold labels, so that their difference counts as 0 or 1
 */
record Distance(List<Setting> lengths, @Nullable Setting angle, List<Integer> categories) {
    /** Differences are limited to this, so that an overflow cannot meet a zero or its opposite and give NaN. */
    private static final double FAR = DistanceKernelLoops.FARTHEST;

    Distance {
        lengths = List.copyOf(lengths);
        categories = categories.stream().distinct().sorted().toList();
        Check.that(
                angle == null || lengths.size() == 2,
                "an angle needs two inputs with a length each, as in length=[1, 2]");
        Check.that(angle == null || categories.isEmpty(), "categories have no direction, so they take no angle");
        Check.that(categories.isEmpty() || categories.getFirst() >= 0, "categories must not be negative");
    }

    Distance(List<Setting> lengths) {
        this(lengths, null, List.of());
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
        return new Distance(settings.subList(0, lengths.size()), angle == null ? null : settings.get(2), categories);
    }

    double length(int input) {
        return lengths.get(lengthIndex(input)).value();
    }

    /** Returns how far a point must move along one input to be at r = 1. */
    double reach(int input) {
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
        double sum = 0;
        for (int k = 0; k < x.length; k++) {
            double scaled = (categories.contains(k) ? (x[k] == y[k] ? 0 : 1) : x[k] - y[k]) / length(k);
            sum += scaled * scaled;
        }
        return sum;
    }

    /** Returns the distances of some pairs, valid until the scratch is closed. */
    Strips over(PointPairs pairs, int inputs, Scratch scratch) {
        return angle == null ? new Aligned(pairs, inputs, scratch) : new Rotated(pairs, angle.value(), scratch);
    }

    void checkInputs(int inputs) {
        if (lengths.size() != 1 && lengths.size() != inputs) {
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
                + (labels.isEmpty() ? "" : ", categories=" + labels);
    }

    private int lengthIndex(int input) {
        return lengths.size() == 1 ? 0 : input;
    }

    private static double limited(double difference) {
        return Math.max(-FAR, Math.min(FAR, difference));
    }

    /** The distances in the current strip of some pairs. */
    interface Strips {
        void squares(double[] out);

        /** Adds −½ Σ weights·∂r²/∂θ for the logarithm of each length, and for the angle. It follows {@link #squares}, and may change the weights. */
        void differentiate(double[] squares, double[] weights, double[] derivatives);
    }

    private final class Aligned implements Strips {
        private final PointPairs pairs;
        private final int inputs;

        /** The reciprocal lengths, and 0 for a category. */
        private final double[] scales;

        Aligned(PointPairs pairs, int inputs, Scratch scratch) {
            this.pairs = pairs;
            this.inputs = inputs;
            scales = scratch.array(inputs);
            for (int k = 0; k < inputs; k++) {
                scales[k] = 1 / length(k);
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
            for (int k = 0; k < inputs; k++) {
                derivatives[lengthIndex(k)] +=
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

    /** r² = u² + v², with u the scaled difference along the angle and v that across it. */
    private final class Rotated implements Strips {
        private final PointPairs pairs;
        private final double cos;
        private final double sin;
        private final double[] along;
        private final double[] across;
        private final double[] work;

        Rotated(PointPairs pairs, double radians, Scratch scratch) {
            this.pairs = pairs;
            cos = Math.cos(radians);
            sin = Math.sin(radians);
            along = pairs.newQuantity(scratch);
            across = pairs.newQuantity(scratch);
            work = pairs.newQuantity(scratch);
        }

        @Override
        public void squares(double[] out) {
            pairs.differences(0, along);
            pairs.differences(1, across);
            rotate(cos, sin, 1 / length(0), 1 / length(1), along, across, out, pairs.count());
        }

        @Override
        public void differentiate(double[] squares, double[] weights, double[] derivatives) {
            int n = pairs.count();
            System.arraycopy(weights, 0, work, 0, n);
            Tiles.multiply(along, work, n);
            Tiles.multiply(across, weights, n);
            derivatives[0] += Tiles.dot(work, along, n);
            derivatives[1] += Tiles.dot(weights, across, n);
            derivatives[2] += Tiles.dot(work, across, n) * (length(0) / length(1) - length(1) / length(0));
        }

        /** C2 vectorises this by itself, as all arrays have the same index. */
        private static void rotate(
                double cos, double sin, double first, double second, double[] x, double[] y, double[] squares, int n) {
            for (int i = 0; i < n; i++) {
                double u = (cos * x[i] + sin * y[i]) * first, v = (cos * y[i] - sin * x[i]) * second;
                x[i] = u;
                y[i] = v;
                squares[i] = u * u + v * v;
            }
        }
    }
}
