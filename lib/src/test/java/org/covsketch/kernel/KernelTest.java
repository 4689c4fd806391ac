package org.covsketch.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.covsketch.geometry.NeighborIndex;
import org.covsketch.geometry.ScaledPoints;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.kernel.internal.Rewrites;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Workers;
import org.junit.jupiter.api.Test;

class KernelTest {
    @Test
    void hugeOffsetsCostNothingAndOverflowGivesZero() {
        Matrix points = Matrix.wrap(new double[] {0, 0.5, 1.7e9, 1.7e9 + 0.5, 1e308, -1e308}),
                tile = Matrix.zeros(6, 6);
        for (Kernel kernel : List.of(
                Kernel.se(0.3), Kernel.matern(0.5, 0.3), Kernel.matern(2.5), Kernel.matern(0.8), Kernel.rq(2))) {
            kernel.fill(points, points, tile);
            assertThat(tile.get(2, 3)).isEqualTo(tile.get(0, 1)).isPositive();
            assertThat(tile.column(4)).containsExactly(0, 0, 0, 0, 1, 0);
            double[] gradient = new double[2];
            kernel.addGradient(points, points, tile.fill(1), gradient);
            assertThat(gradient[0] + gradient[1]).isFinite();
        }
    }

    @Test
    void tabulatedMaternMeetsTheClosedForms() {
        for (double nu : new double[] {0.5, 2.5, Double.POSITIVE_INFINITY}) {
            Kernel closed = Kernel.matern(nu), tabulated = Kernel.matern(Math.min(1e20, Math.nextUp(nu)));
            for (double r = 1e-13; r < 400; r *= 1.03) {
                double[] x = {0}, y = {r};
                double expected = closed.value(x, y);
                assertThat(tabulated.value(x, y)).isCloseTo(expected, within(1e-12 * expected + 1e-145));
            }
        }
    }

    @Test
    void whiteNoiseIsOnlyOnTheDiagonal() {
        Kernel kernel = Kernel.parse("2 * (se + white(variance=0.25))");
        Covariance covariance = Covariance.of(kernel, new double[][] {{1}, {1}});
        Matrix tile = Matrix.zeros(2, 2);
        covariance.fill(0, 0, tile);
        assertThat(tile.data()).containsExactly(2.5, 2, 2, 2.5);
        covariance.fill(0, new int[] {1, 0}, tile);
        assertThat(tile.data()).containsExactly(2, 2.5, 2.5, 2);
        covariance.fill(new int[] {1, 1}, new int[] {0, 1}, tile);
        assertThat(tile.data()).containsExactly(2, 2, 2.5, 2.5);
        assertThat(covariance.diagonal()).containsExactly(2.5, 2.5);
        assertThat(Kernels.withoutWhite(kernel)).isEqualTo(Kernel.se().times(2));
    }

    @Test
    void inputsAreChosenByNameOrNumber() {
        Kernel kernel = Kernel.parse("se(length=[4, 5], inputs=[Age, 1])", List.of("x", "y", "age"));
        assertThat(kernel).isEqualTo(Kernel.se(4, 5).on(2, 0));
        assertThat(Kernels.lengths(kernel, Matrix.zeros(1, 3))).containsExactly(5, Double.POSITIVE_INFINITY, 4);
    }

    @Test
    void structureAndNotTextDecides() {
        Kernel misleading = new Kernel() {
            @Override
            public double value(double[] x, double[] y) {
                return 1;
            }

            @Override
            public String toString() {
                return "fixed(2)";
            }
        };
        assertThat(Kernels.needsVariance(misleading)).isTrue();
        assertThat(Kernels.needsVariance(Kernel.parse("se * fixed(2)"))).isFalse();
        assertThat(Kernel.matern(0.5)).isNotEqualTo(Kernel.matern(1.5));
        assertThat(Kernel.white(2)).isNotEqualTo(Kernel.parse("2"));
    }

    @Test
    void anAngleTurnsTheLengthsAndAppearsAsItsExponential() {
        Kernel turned = Kernel.parse("se(length=[2, 0.5], angle=-0.3)");
        assertThat(turned).isEqualTo(Kernel.se(2, 0.5).rotated(-0.3));
        double[] origin = {1.7e9, 0}, along = {1.7e9 + 2 * Math.cos(0.3), -2 * Math.sin(0.3)};
        assertThat(turned.value(origin, along)).isCloseTo(Math.exp(-0.5), within(1e-6));
        assertThat(turned.parameters().getLast().value()).isEqualTo(Math.exp(-0.3));
        assertThat(turned.withParameters(new double[] {2, 0.5, Math.exp(-0.3)})).isEqualTo(turned);
        assertThat(turned.withParameters(new double[] {2, 0.5, 1})).hasToString("se(length=[2, 0.5], angle=0)");
        Matrix extremes = Matrix.ofRows(new double[][] {{1e308, 1e308}, {-1e308, -1e308}}), tile = Matrix.zeros(2, 2);
        turned.fill(extremes, extremes, tile);
        assertThat(tile.data()).containsExactly(1, 0, 0, 1);
    }

    @Test
    void aCategoryIsIndicatorsThatShareALength() {
        Kernel numbered = Kernel.parse("matern(length=[2, 3], categories=[site])", List.of("site", "x"));
        assertThat(numbered).isEqualTo(Kernel.matern(1.5, 2, 3).categorical(0));
        assertThat(numbered.isStationary()).isFalse();
        Kernel indicators = Kernel.matern(1.5, 2 * Math.sqrt(2), 2 * Math.sqrt(2), 3);
        for (double label : new double[] {7, 8, 140}) {
            double same = label == 7 ? 1 : 0;
            assertThat(numbered.value(new double[] {7, 0}, new double[] {label, 1}))
                    .isCloseTo(
                            indicators.value(new double[] {1, 0, 0}, new double[] {same, 1 - same, 1}), within(1e-15));
        }
    }

    @Test
    void neighboursAreNearestByTheKernel() {
        var random = new SplittableRandom(1);
        Matrix points = Matrix.wrap(random.doubles(400).toArray(), 200, 2), labelled = points.copy();
        IntStream.range(0, 200).forEach(i -> labelled.set(i, 0, random.nextInt(5)));
        Map.of(Kernel.se(2, 0.2).rotated(0.6), points, Kernel.se(8, 0.3).categorical(0), labelled)
                .forEach((kernel, x) -> {
                    Kernel withTrend = kernel.plus(Kernel.parse("linear(scale=1e-3)"));
                    int[][] found = new NeighborIndex(ScaledPoints.of(withTrend, x), Workers.SERIAL)
                            .nearest(x.rowRange(7, 1), 12, Workers.SERIAL);
                    assertThat(found[0])
                            .containsExactly(IntStream.range(0, 200)
                                    .boxed()
                                    .sorted(Comparator.comparingDouble(i -> -kernel.value(x.row(7), x.row(i))))
                                    .limit(12)
                                    .mapToInt(i -> i)
                                    .toArray());
                });
    }

    @Test
    void otherLibrariesNamesAreAccepted() {
        assertThat(Kernel.parse("RBF(length=2) + gaussian + exponential(length=3)"))
                .isEqualTo(Kernel.se(2).plus(Kernel.se()).plus(Kernel.matern(0.5, 3)));
    }

    @Test
    void eachBareTermGetsAVariance() {
        Map.of(
                        "se + periodic", "7 * se + 7 * periodic",
                        "2 * se + rq + fixed(3) * linear", "2 * se + 7 * rq + fixed(3) * linear",
                        "se * periodic", "7 * se * periodic",
                        "se * (rq + periodic)", "se * (7 * rq + 7 * periodic)",
                        "2 * (se + periodic)", "2 * (se + periodic)")
                .forEach((given, expected) -> assertThat(Rewrites.withVariances(Kernel.parse(given), 7))
                        .isEqualTo(Kernel.parse(expected)));
    }

    @Test
    void mistakesAreNamed() {
        refused(() -> Kernel.parse("se(length=-1)"), "position 11");
        refused(() -> Kernel.parse("(".repeat(9999)), "limit of 50");
        refused(() -> Kernel.parse("se * white"), "only by a number");
        refused(() -> Kernel.parse("se(angle=1)"), "two inputs with a length each");
        refused(() -> Kernel.parse("se(length=[1, 2], angle=1, categories=1)"), "no angle");
        refused(() -> Kernel.parse("se(inputs=1, categories=2)"), "among the inputs");
        refused(() -> Kernel.linear(1).rotated(1), "no term se, matern or rq");
        refused(() -> Covariance.of(Kernel.se().categorical(1), new double[][] {{1}}), "input 2");
        refused(() -> Covariance.of(Kernel.parse("linear(center=[1, 2])"), new double[][] {{1}}), "one center");
        refused(() -> Kernel.se().fixed("period"), "no parameter named period");
        refused(() -> Covariance.of(Kernel.se(1, 2), new double[][] {{1}}), "2 lengths for 1");
        refused(() -> Covariance.of(Kernel.se(), new double[][] {{1}, {Double.NaN}}), "points[1][0]");
        refused(() -> Covariance.of(new double[][] {{1, 0.5}, {0.4, 1}}), "[1][0] is 0.4");
        refused(() -> Covariance.ofEntries(2, (i, j) -> Double.NaN).diagonal(), "entries[0][0]");
    }

    private static void refused(Runnable action, String cause) {
        assertThatIllegalArgumentException().isThrownBy(action::run).withMessageContaining(cause);
    }
}
