package org.covsketch.gp.learn;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.covsketch.geometry.ScaledPoints;
import org.covsketch.gp.likelihood.Observations;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.Parameter;
import org.covsketch.kernel.internal.Globe;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.support.Check;
import org.covsketch.support.Mean;
import org.covsketch.support.Seeds;
import org.covsketch.support.Workers;

/** The sizes of things in the data, from which starts and bounds are derived. */
final class Scales {
    private static final int SORTED_ROWS = 2048;
    private static final int KERNEL_ROWS = 32;
    private static final int BALANCING_ROUNDS = 16;
    private static final double IDLE = 30;

    /** Squares and their sums must stay within the range of a double, with room for the bounds. */
    private static final double LARGEST = 1e100;

    private final List<Spread> columns;
    private final double targetVariance;
    private final double excessKurtosis;
    private final Matrix sample;
    private final int[] categories;
    private final List<Globe> globes;
    private final int size;

    /** Measures the data. Unless the kernel is the default, its likelihood is taken as it is, whatever the targets' tails. */
    Scales(Observations data, int[] categories, List<Globe> globes, boolean isDefault, long seed, Workers workers) {
        int[] rows =
                Seeds.sample(Seeds.stream(seed, "learning scales"), data.size(), Math.min(data.size(), SORTED_ROWS));
        columns = new ArrayList<>(workers.map(
                data.inputs().columns(),
                d -> Arrays.binarySearch(categories, d) >= 0
                        ? Spread.ofLabels(data.inputs().column(d))
                        : Spread.of(data.inputs().column(d), rows)));
        for (Globe globe : globes) {
            Spread places = Spread.ofPlaces(globe.coordinates(data.inputs()), rows);
            columns.set(globe.longitude(), places);
            columns.set(globe.latitude(), places);
        }
        this.globes = globes;
        this.categories = categories.clone();
        size = data.size();
        double[] targets = data.targets();
        double deviation = checked("targets", Mean.deviation(targets)), centre = Mean.average(targets);
        targetVariance = deviation * deviation;
        Arrays.setAll(targets, i -> Math.pow((targets[i] - centre) / deviation, 2));
        excessKurtosis = isDefault && deviation > 0 ? Math.max(0, Mean.square(targets, 0) - 3) : 0;
        for (int d = 0; d < columns.size(); d++) {
            checked("input " + (d + 1), columns.get(d).deviation());
        }
        sample = data.inputs().selectRows(Arrays.copyOf(rows, Math.min(rows.length, KERNEL_ROWS)));
    }

    int rows() {
        return size;
    }

    /** Returns the inputs that vary and hold labels. */
    int[] categories() {
        return Arrays.stream(categories).filter(d -> columns.get(d).varies()).toArray();
    }

    /** Returns the inputs that vary and hold quantities. */
    int[] quantities() {
        return IntStream.range(0, columns.size())
                .filter(d -> columns.get(d).varies() && Arrays.binarySearch(categories, d) < 0)
                .toArray();
    }

    /** Returns the quantities that are not on a sphere, and so may be rotated or have a slope. */
    int[] flatQuantities() {
        return Arrays.stream(quantities())
                .filter(d -> globes.stream().noneMatch(globe -> globe.has(d)))
                .toArray();
    }

    /** Returns the points with each used input measured in its standard deviations, and places by their x, y and z. */
    ScaledPoints standardized(Matrix inputs, IntPredicate used) {
        double[] lengths = new double[columns.size() + 3 * globes.size()];
        Arrays.setAll(
                lengths,
                d -> d < columns.size() && used.test(d) && columns.get(d).varies()
                        ? columns.get(d).deviation()
                        : Double.POSITIVE_INFINITY);
        Matrix points = globes.isEmpty() ? inputs : Matrix.zeros(inputs.rows(), lengths.length);
        for (int g = 0, at = columns.size(); g < globes.size(); g++, at += 3) {
            Globe globe = globes.get(g);
            points.columnRange(0, columns.size()).assign(inputs);
            points.columnRange(at, 3).assign(globe.coordinates(inputs));
            Arrays.fill(lengths, at, at + 3, lengths[globe.longitude()]);
            lengths[globe.longitude()] = lengths[globe.latitude()] = Double.POSITIVE_INFINITY;
        }
        return ScaledPoints.of(points, lengths);
    }

    List<Spread> columns() {
        return columns;
    }

    /** Returns the number of inputs that vary, or 1 if none does. */
    int dimensions() {
        return Math.max(1, (int) columns.stream().filter(Spread::varies).count());
    }

    double targetVariance() {
        return targetVariance;
    }

    /** Returns by how much the tails of the targets are heavier than normal ones, or 0. */
    double excessKurtosis() {
        return excessKurtosis;
    }

    /** Returns the scales of the input that a parameter belongs to, or of all the inputs together. */
    Spread of(Parameter parameter) {
        return parameter.input() < 0 ? Spread.joint(columns) : columns.get(parameter.input());
    }

    /** Returns the factor from a spread to a length at which two random rows are moderately correlated. */
    double reach(Parameter length) {
        return length.input() < 0 ? 1 : Math.sqrt(dimensions());
    }

    /** Returns whether a parameter is a length so long that its input has all but no effect. */
    boolean isIdle(Parameter parameter) {
        return parameter.kind() == Parameter.Kind.LENGTH
                && parameter.value() > IDLE * reach(parameter) * of(parameter).deviation();
    }

    /** Returns a length for each input that suits data like these, and that all but ignores a constant column. */
    double[] plainLengths() {
        return IntStream.range(0, columns.size())
                .mapToDouble(d -> columns.get(d).varies()
                        ? columns.get(d).deviation()
                        : 1e6
                                * Math.max(
                                        1,
                                        Math.abs(
                                                globes.stream().anyMatch(globe -> globe.has(d))
                                                        ? 0
                                                        : sample.get(0, d))))
                .toArray();
    }

    /** Returns the usual k(x, x), or 1 if that is 0. */
    double level(Kernel kernel) {
        double level = Mean.average(kernel.diagonal(sample));
        return level > 0 ? level : 1;
    }

    /** Returns the usual x·x, or 1 if that is 0. */
    double squaredNorm() {
        double norm = Dense.dot(sample, sample) / sample.rows();
        return norm > 0 ? norm : 1;
    }

    /** Returns the kernel with its free variances set so that each accounts for an equal share of the level. */
    Kernel balance(Kernel kernel, double level) {
        List<Parameter> parameters = kernel.parameters();
        double[] values = parameters.stream().mapToDouble(Parameter::value).toArray();
        int[] variances = IntStream.range(0, values.length)
                .filter(p -> parameters.get(p).kind() == Parameter.Kind.VARIANCE)
                .toArray();
        Matrix average = Dense.scale(1.0 / sample.rows(), Matrix.identity(sample.rows()));
        for (int round = 0; round < BALANCING_ROUNDS && variances.length > 0; round++) {
            double[] shares = new double[values.length];
            kernel.withParameters(values).addGradient(sample, sample, average, shares);
            for (int p : variances) {
                // Half steps, because two variances may multiply each other.
                values[p] *= shares[p] > 0 ? Math.sqrt(level / variances.length / shares[p]) : 1;
            }
        }
        return kernel.withParameters(values);
    }

    /** Returns a standard deviation, unless its square could leave the range of a double. */
    static double checked(String name, double deviation) {
        Check.that(
                deviation == 0 || (deviation < LARGEST && deviation > 1 / LARGEST),
                "the standard deviation of %s must be between 1e-100 and 1e100, but is %s; change its units",
                name,
                deviation);
        return deviation;
    }
}
