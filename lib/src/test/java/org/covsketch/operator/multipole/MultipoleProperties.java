package org.covsketch.operator.multipole;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.Tag;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.internal.KernelCovariance;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.support.Seeds;
import org.covsketch.support.Workers;

/** Holds the fast sums to dense ones, entry by entry, over generated kernels and points. */
class MultipoleProperties {
    private static final Workers WORKERS = Workers.common();

    /** The first columns of weights pick single entries, whose errors cannot average out. */
    private static final int UNIT_COLUMNS = 3;

    @Property(tries = 30, seed = "1", shrinking = ShrinkingMode.OFF)
    @Tag("slow")
    void inOneAndTwoInputs(@ForAll PointLayout layout, @ForAll long seed) {
        var random = new SplittableRandom(seed);
        check(layout, random.nextInt(1, 3), random.nextInt(8) == 0 ? random.nextInt(1, 40) : 4000, random);
    }

    @Tag("slow")
    @Property(tries = 16, seed = "2", shrinking = ShrinkingMode.OFF)
    void onMorePointsAndInThreeInputs(@ForAll PointLayout layout, @ForAll long seed) {
        var random = new SplittableRandom(seed);
        check(layout, random.nextInt(2, 4), 10_000, random);
    }

    private static void check(PointLayout layout, int inputs, int n, RandomGenerator random) {
        Matrix points = layout.points(n, inputs, random.nextLong());
        // Across these layouts x − y is rounded, so the dense periodic kernel has no true phase to compare with.
        boolean hasPhases = layout != PointLayout.FAR_OUTLIER && layout != PointLayout.TWO_WORLDS;
        Kernel kernel = kernel(inputs, hasPhases, random);
        double accuracy = Math.pow(10, -random.nextInt(3, inputs == 3 ? 10 : 13));
        Matrix weights = Matrix.zeros(n, UNIT_COLUMNS + (random.nextInt(4) == 0 ? 6 : 1));
        for (int j = 0; j < weights.columns(); j++) {
            if (j < UNIT_COLUMNS) {
                weights.set(random.nextInt(n), j, 1);
            } else {
                weights.columnRange(j, 1).assign(Dense.gaussian(n, 1, random));
            }
        }
        String name = "%s on %s points of %s, to %s".formatted(kernel, n, layout, accuracy);
        var k = new KernelCovariance(kernel, points);
        double[] variances = k.diagonal();

        int[] rows = Seeds.sample(random, n, Math.min(n, 400));
        Matrix dense = Matrix.zeros(n, rows.length);
        k.fill(0, rows, dense);
        Matrix product = MultipoleOperator.of(kernel, points, accuracy, WORKERS).times(weights);
        double[] rowVariances =
                Arrays.stream(rows).mapToDouble(row -> variances[row]).toArray();
        assertWithin(accuracy, product.selectRows(rows), dense, weights, rowVariances, variances, "product: " + name);

        Matrix targets = targets(points, random);
        dense = Matrix.zeros(n, targets.rows());
        kernel.fill(points, targets, dense);
        Matrix field =
                KernelField.of(kernel, points, weights, accuracy, WORKERS).at(targets, WORKERS);
        assertWithin(accuracy, field, dense, weights, kernel.diagonal(targets), variances, "field: " + name);
    }

    /** Entry (i, j) may err by the accuracy times √(Kᵢᵢ Kⱼⱼ), and errors add in squares under random weights. */
    private static void assertWithin(
            double accuracy,
            Matrix found,
            Matrix denseTransposed,
            Matrix weights,
            double[] rowVariances,
            double[] columnVariances,
            String name) {
        Matrix exact = Gemm.product(Form.TN, denseTransposed, weights, WORKERS);
        double[] sds = Arrays.stream(columnVariances).map(Math::sqrt).toArray();
        double[] squares = Dense.squaredNorms(Dense.scaleRows(sds, weights.copy()));
        for (int j = 0; j < weights.columns(); j++) {
            double worst = 0;
            for (int i = 0; i < found.rows(); i++) {
                double error = Math.abs(found.get(i, j) - exact.get(i, j));
                worst = Math.max(worst, error == 0 ? 0 : error / Math.sqrt(rowVariances[i] * squares[j]));
            }
            assertThat(worst).as("column %s of the %s", j, name).isLessThanOrEqualTo(accuracy);
        }
    }

    /** Returns places at the points, and from a millionth of their spread to a thousand times it away. */
    private static Matrix targets(Matrix points, RandomGenerator random) {
        Matrix targets = points.selectRows(random.ints(100, 0, points.rows()).toArray());
        for (int i = 10; i < targets.rows(); i++) {
            double distance = Math.pow(10, i < 60 ? random.nextDouble(-2, 0) : random.nextDouble(-6, 3));
            for (int k = 0; k < targets.columns(); k++) {
                targets.add(i, k, distance * random.nextGaussian());
            }
        }
        return targets;
    }

    private static Kernel kernel(int inputs, boolean hasPhases, RandomGenerator random) {
        Kernel first = leaf(inputs, random).times(Math.pow(10, random.nextDouble(-3, 3)));
        Kernel onOne = leaf(1, random).on(random.nextInt(inputs));
        return switch (random.nextInt(10)) {
            case 0 -> first.plus(leaf(inputs, random)).plus(Kernel.white(0.3));
            case 1 -> first.times(leaf(inputs, random));
            case 2 -> first.plus(onOne).plus(Kernel.parse("2"));
            case 3 -> first.times(onOne);
            case 4 -> first.plus(Kernel.linear(random.nextInt(2)));
            case 5 -> first.times(Kernel.linear(1).on(0).plus(Kernel.parse("0.5")));
            case 6 ->
                hasPhases ? first.times(cycle(random).on(0)).plus(cycle(random).on(inputs - 1)) : first;
            default -> first;
        };
    }

    private static Kernel leaf(int inputs, RandomGenerator random) {
        double common = Math.pow(10, random.nextDouble(-2.5, 1));
        double[] lengths = IntStream.range(0, inputs)
                .mapToDouble(_ -> common * Math.pow(10, random.nextDouble(-0.5, 0.5)))
                .toArray();
        return switch (random.nextInt(7)) {
            case 0 -> Kernel.se(lengths);
            case 1 -> Kernel.rq(random.nextDouble(0.2, 3), lengths);
            case 2 -> Kernel.matern(random.nextDouble(0.2, 4), lengths);
            case 3 -> new Sheared(common);
            default -> Kernel.matern(0.5 + random.nextInt(3), lengths);
        };
    }

    /** The periods are powers of two, so that the dense kernel divides by them exactly. */
    private static Kernel cycle(RandomGenerator random) {
        return Kernel.periodic(random.nextDouble(0.7, 2), Math.scalb(1.0, random.nextInt(-8, 1)));
    }

    /** A user's kernel with heavy tails and a cusp, whose axes are not those of the inputs. */
    private record Sheared(double length) implements Kernel {
        @Override
        public double value(double[] x, double[] y) {
            double squares = 0, sum = 0;
            for (int k = 0; k < x.length; k++) {
                sum += (x[k] - y[k]) / length;
                squares += sum * sum;
            }
            return 3 / (1 + Math.sqrt(squares));
        }

        @Override
        public boolean isStationary() {
            return true;
        }
    }
}
