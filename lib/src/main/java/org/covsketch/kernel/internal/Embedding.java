package org.covsketch.kernel.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.support.Seeds;

/**
 * Coordinates in which points that a kernel holds to be near are near in Euclidean distance, once each coordinate is
 * divided by its length. They are the inputs themselves, unless the kernel has an angle, categories or a sphere.
 */
public final class Embedding {
    /** This many labels get an axis each, which is exact. Further ones get random directions among those axes. */
    private static final int MOST_AXES = 6;

    private final int inputs;
    private final List<Consumer<Matrix>> turns = new ArrayList<>();
    private final List<Labels> labels = new ArrayList<>();
    private final List<Sphere> spheres = new ArrayList<>();
    private final double[] lengths;

    public Embedding(Kernel kernel, Matrix points) {
        inputs = points.columns();
        Kernel local = withoutTrends(kernel);
        double[] own = Kernels.lengths(local, points);
        // Among terms with different angles, the one with the shortest reach decides who is a neighbour.
        Kernels.distances(local, inputs).stream()
                .filter(placed ->
                        placed.inputs().size() == 2 && placed.distance().globe() == null)
                .min(Comparator.comparingDouble(placed ->
                        placed.distance().length(0) * placed.distance().length(1)))
                .ifPresent(placed -> turn(placed, own));
        List<Double> further = new ArrayList<>();
        for (int input : Kernels.categories(local, inputs)) {
            int axes =
                    Math.clamp((long) Arrays.stream(points.column(input)).max().orElse(0), 1, MOST_AXES - 1) + 1;
            labels.add(new Labels(input, inputs + further.size(), axes));
            IntStream.range(0, axes).forEach(_ -> further.add(Math.sqrt(2) * own[input]));
            own[input] = Double.POSITIVE_INFINITY;
        }
        for (Globe globe : Kernels.globes(local, inputs)) {
            double degrees = own[globe.longitude()];
            spheres.add(new Sphere(globe, inputs + further.size()));
            further.addAll(Collections.nCopies(3, Globe.KM_PER_DEGREE * degrees));
            own[globe.longitude()] = Double.POSITIVE_INFINITY;
            // The latitude still counts by itself if a shorter term sees it alone.
            own[globe.latitude()] = own[globe.latitude()] < degrees ? own[globe.latitude()] : Double.POSITIVE_INFINITY;
        }
        lengths = IntStream.range(0, inputs + further.size())
                .mapToDouble(k -> k < inputs ? own[k] : further.get(k - inputs))
                .toArray();
    }

    /** Returns the length of each coordinate, not a copy: +∞ for one that does not count. */
    public double[] lengths() {
        return lengths;
    }

    /** Returns the coordinates of some points, which may be the same matrix. */
    public Matrix apply(Matrix points) {
        if (turns.isEmpty() && labels.isEmpty() && spheres.isEmpty()) {
            return points;
        }
        Matrix coordinates = Matrix.zeros(points.rows(), lengths.length);
        coordinates.columnRange(0, inputs).assign(points);
        turns.forEach(turn -> turn.accept(coordinates));
        labels.forEach(column -> column.apply(coordinates));
        spheres.forEach(
                sphere -> coordinates.columnRange(sphere.firstAxis, 3).assign(sphere.globe.coordinates(points)));
        return coordinates;
    }

    private void turn(Kernels.PlacedDistance placed, double[] own) {
        if (placed.distance().map() instanceof TermMap.Turn turn) {
            int first = placed.inputs().getFirst(), second = placed.inputs().getLast();
            turns.add(points -> turn.write(points, first, second, points));
            own[first] = placed.distance().length(0);
            own[second] = placed.distance().length(1);
        }
    }

    /** A scaled linear term has a rank of at most the inputs, so the low-rank factor takes it and leaves no trace. It takes most of a season on dates too, whose short length would hide the other inputs. */
    private static Kernel withoutTrends(Kernel kernel) {
        return Rewrites.terms(kernel).stream()
                .filter(term ->
                        !Kernels.isTrend(term) && Kernels.periods(term).stream().noneMatch(Kernels.Repeat::onDates))
                .reduce(Terms::sum)
                .orElse(kernel);
    }

    /** The x, y and z of a pair of inputs, written to three further coordinates. */
    private record Sphere(Globe globe, int firstAxis) {}

    /** A unit vector for each label of an input, written to some further coordinates. */
    private record Labels(int input, int firstAxis, int axes) {
        void apply(Matrix points) {
            Map<Double, Matrix> known = new HashMap<>();
            for (int i = 0; i < points.rows(); i++) {
                points.block(i, firstAxis, 1, axes)
                        .assign(known.computeIfAbsent(points.get(i, input) + 0.0, this::direction));
            }
        }

        private Matrix direction(double label) {
            if (label >= 0 && label < axes && label == Math.rint(label)) {
                return Matrix.identity(axes).rowRange((int) label, 1);
            }
            Matrix draw = Dense.gaussian(1, axes, Seeds.stream(Double.doubleToLongBits(label), "label"));
            return Dense.scale(1 / Dense.norm(draw), draw);
        }
    }
}
