package org.covsketch.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.covsketch.kernel.internal.InputDerivatives;
import org.covsketch.kernel.internal.Pointwise;
import org.covsketch.matrix.Matrix;

class KernelProperties {
    private static final List<Kernel> KERNELS = Stream.of(
                    "se(length=[1, fixed(2), 0.5])",
                    "2 * matern(nu=1/2, length=[1, 2, 3])",
                    "matern(length=0.7)",
                    "matern(nu=2.5, length=[1, 2, 3]) * 3 + white(variance=0.1)",
                    "matern(nu=0.3, length=[3, 2, 1])",
                    "matern(nu=7)",
                    "rq(length=[1, 2, 3], alpha=0.7)",
                    "matern(nu=0.5, length=[0.5, 2], angle=-0.7, inputs=[3, 1]) + se(length=[1, 2], angle=fixed(0), inputs=[1, 2])",
                    "rq(length=[1, 0.3], angle=2, inputs=[2, 3])",
                    "matern(length=[1, 2, 3], categories=[2]) * se(length=2, categories=[3], inputs=[3, 1])",
                    "2 * linear(offset=1, center=[0.5, -1, 0], scale=3)",
                    "periodic(length=2, period=1.3)",
                    "2 * periodic(length=0.7, period=fixed(0.3), inputs=[2]) * 3 * se(length=1.5, inputs=[2])",
                    "2 * periodic(length=0.7, period=fixed(0.3), inputs=[2]) * matern(nu=0.5, length=1.5, inputs=[2]) + 3 * step(at=0.25, inputs=[1]) + step(at=-0.5)",
                    "periodic(period=0.9, inputs=[1]) * se(inputs=[1]) + periodic(length=fixed(2), period=fixed(90d), inputs=[3]) * se(inputs=[3])",
                    "periodic(length=2, period=0.6year, inputs=[2]) * periodic(period=fixed(200d)) * se(length=[150, 2], sphere=[3, 1])",
                    "matern(length=[2, 90], sphere=[2, 3]) + rq(length=120, sphere=[1, 3], inputs=[3, 1])",
                    "2 * 3 + linear(offset=2) * linear",
                    "2 * (se(inputs=[3, 1], length=[1, 2]) + 0.5) * fixed(3) * periodic(period=fixed(1), inputs=2)")
            .map(Kernel::parse)
            .toList();

    private record Cauchy(double length) implements Kernel {
        @Override
        public double value(double[] x, double[] y) {
            return 1 / (1 + Math.pow((x[0] - y[0]) / length, 2));
        }

        @Override
        public List<Parameter> parameters() {
            return List.of(new Parameter("width", length, Parameter.Kind.LENGTH, 0));
        }

        @Override
        public Kernel withParameters(double[] values) {
            return new Cauchy(values[0]);
        }
    }

    @Property(tries = 12, seed = "1")
    void tilesAndGradientsFollowFromValues(
            @ForAll @IntRange(min = 1, max = 140) int height, @ForAll @IntRange(min = 1, max = 35) int width) {
        Matrix rows = random(height, 3, 1), columns = random(width, 3, 2), weights = random(height, width, 3);
        columns.rowRange(0, 1).assign(rows.rowRange(0, 1));
        Kernel own =
                new Cauchy(2).on(1).times(2).plus(new Cauchy(1).fixed("width").times(Kernel.se()));
        for (Kernel kernel : Stream.concat(KERNELS.stream(), Stream.of(own)).toList()) {
            Matrix tile = random(height, width, 4), expected = tile.copy();
            kernel.fill(rows, columns, tile);
            Kernel valuesOnly = (x, y) -> kernel.value(y, x); // by symmetry, and with only the default methods
            valuesOnly.fill(rows, columns, expected);
            assertThat(tile.copy().data()).as("%s", kernel).containsExactly(expected.data(), within(1e-13));
            assertThat(kernel.diagonal(rows)).containsExactly(valuesOnly.diagonal(rows), within(1e-13));
            double[] analytic = new double[kernel.parameters().size()], differences = analytic.clone();
            kernel.addGradient(rows, columns, weights, analytic);
            Pointwise.addGradient(kernel, rows, columns, weights, differences);
            assertThat(analytic)
                    .as("%s", kernel)
                    .containsExactly(differences, within(1e-7 * Math.sqrt(height * width)));
        }
    }

    @Property(tries = 8, seed = "4")
    void derivativesByAnInputFollowFromValues(
            @ForAll @IntRange(min = 2, max = 140) int height, @ForAll @IntRange(min = 1, max = 35) int width) {
        Matrix rows = random(height, 3, 1), points = random(width, 3, 2);
        Kernel own = new Cauchy(2).on(1).times(2).plus(new Cauchy(1).times(Kernel.se()));
        for (Kernel kernel : Stream.concat(KERNELS.stream(), Stream.of(own)).toList()) {
            for (int input = 0; input < 3; input++) {
                Matrix found = InputDerivatives.of(kernel, rows, points, input);
                for (int j = 0; j < width; j++) {
                    double[] up = points.row(j), down = points.row(j);
                    up[input] += 1e-6;
                    down[input] -= 1e-6;
                    for (int i = j % 7; i < height; i += 7) {
                        double expected = (kernel.value(rows.row(i), up) - kernel.value(rows.row(i), down)) / 2e-6;
                        assertThat(found.get(i, j))
                                .as("%s by %s", kernel, input)
                                .isCloseTo(expected, within(1e-7));
                    }
                }
            }
        }
    }

    @Example
    void blocksOfASeriesAreZeroOnlyOutOfReach() {
        Matrix times = Matrix.wrap(IntStream.range(0, 512).asDoubleStream().toArray()),
                tile = Matrix.zeros(512, 512).fill(1);
        Kernel.matern(0.5, 0.5).fill(times, times, tile);
        assertThat(tile.get(127, 256)).isCloseTo(Math.exp(-258), within(1e-120));
        assertThat(tile.get(384, 127)).isZero();
    }

    @Example
    void derivativesVanishAtAKinkAndForLabels() {
        Matrix points = Matrix.ofRows(new double[][] {{0.5, 1}, {0.5, 2}});
        for (double nu : new double[] {0.3, 0.5, 1}) {
            Kernel kernel = Kernel.matern(nu, 1, 2).categorical(1);
            assertThat(InputDerivatives.of(kernel, points, points, 0).data()).containsOnly(0);
            assertThat(InputDerivatives.of(kernel, points, points, 1).data()).containsOnly(0);
        }
    }

    @Example
    void differencesKeepTheDigitsOfUnixTimes() {
        Matrix rows = Matrix.wrap(new double[] {1.7e9}), points = Matrix.wrap(new double[] {1.7e9 + 10});
        assertThat(InputDerivatives.of(new Cauchy(10), rows, points, 0).get(0, 0))
                .isCloseTo(-0.05, within(1e-11));
    }

    @Property(tries = 20, seed = "2")
    void textReadsBackExactly(@ForAll long seed) {
        for (Kernel kernel : KERNELS) {
            double[] values = new SplittableRandom(seed)
                    .doubles(kernel.parameters().size(), -30, 30)
                    .map(Math::exp)
                    .toArray();
            Kernel changed = kernel.withParameters(values), read = Kernel.parse(changed.toString());
            assertThat(read).isEqualTo(changed).hasSameHashCodeAs(changed).isNotEqualTo(kernel);
            assertThat(read.parameters().stream().mapToDouble(Parameter::value).toArray())
                    .isEqualTo(changed.parameters().stream()
                            .mapToDouble(Parameter::value)
                            .toArray());
            for (int p = 0; p < values.length; p++) {
                // An angle is held as the logarithm of its parameter, and so passes through two roundings.
                Parameter parameter = read.parameters().get(p);
                assertThat(parameter.value())
                        .isCloseTo(values[p], within(parameter.name().equals("angle") ? 1e-14 * values[p] : 0));
            }
        }
    }

    @Property(tries = 1500, seed = "3")
    void damagedTextGivesAKernelOrAPosition(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        StringBuilder text =
                new StringBuilder(KERNELS.get(random.nextInt(KERNELS.size())).toString());
        String debris = "()[],=*+-/.e09 x'\n";
        for (int edits = random.nextInt(1, 4); edits > 0; edits--) {
            int at = random.nextInt(text.length() + 1), pick = random.nextInt(debris.length());
            text.replace(at, at + random.nextInt(3), debris.substring(pick, pick + random.nextInt(2)));
        }
        Kernel kernel;
        try {
            kernel = Kernel.parse(text.toString());
        } catch (IllegalArgumentException refusal) {
            assertThat(refusal).hasMessageMatching("kernel expression, position \\d+ .*");
            return;
        }
        assertThat(Kernel.parse(kernel.toString())).isEqualTo(kernel);
    }

    /** Returns a view, so that offsets and strides matter. */
    private static Matrix random(int rows, int columns, long seed) {
        double[] data =
                new SplittableRandom(seed).doubles((rows + 3L) * columns, -1, 1).toArray();
        return Matrix.wrap(data, rows + 3, columns).rowRange(2, rows);
    }
}
