package org.covsketch.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.matrix.Matrix;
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
    void mistakesAreNamed() {
        refused(() -> Kernel.parse("se(length=-1)"), "position 11");
        refused(() -> Kernel.parse("(".repeat(9999)), "limit of 50");
        refused(() -> Kernel.parse("se * white"), "only by a number");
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
