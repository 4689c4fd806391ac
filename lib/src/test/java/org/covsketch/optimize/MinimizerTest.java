package org.covsketch.optimize;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.covsketch.optimize.Minimum.Stop;
import org.junit.jupiter.api.Test;

class MinimizerTest {
    private static final double[] START = {-1.2, 1};

    private static double rosenbrock(double[] x, double[] gradient) {
        double valley = x[1] - x[0] * x[0];
        gradient[0] = -400 * valley * x[0] - 2 * (1 - x[0]);
        gradient[1] = 200 * valley;
        return 100 * valley * valley + (1 - x[0]) * (1 - x[0]);
    }

    @Test
    void followsACurvedValley() {
        Minimum minimum = Minimizer.DEFAULT.minimize(MinimizerTest::rosenbrock, START, Bounds.none(2));
        assertThat(minimum.stop()).isEqualTo(Stop.SMALL_GRADIENT);
        assertThat(minimum.point()).containsExactly(new double[] {1, 1}, within(1e-5));
        assertThat(minimum.evaluations()).isLessThan(70);
    }

    @Test
    void stopsAtABound() {
        var bounds = new Bounds(new double[] {-2, -2}, new double[] {0.5, 2});
        Minimum minimum = Minimizer.DEFAULT.minimize(MinimizerTest::rosenbrock, START, bounds);
        assertThat(minimum.stop().converged()).isTrue();
        assertThat(minimum.point()).containsExactly(new double[] {0.5, 0.25}, within(1e-6));
    }

    @Test
    void meetsTheOptimalityConditionsWithThousandsOfCoupledVariables() {
        int size = 3000;
        Objective chain = (x, gradient) -> {
            double value = 0;
            for (int i = 0; i < size; i++) {
                double miss = x[i] - 2 * Math.sin(0.05 * i);
                double stretch = x[i] - x[(i + 1) % size];
                value += miss * miss + 20 * stretch * stretch;
                gradient[i] += 2 * miss + 40 * stretch;
                gradient[(i + 1) % size] -= 40 * stretch;
            }
            return value;
        };
        double[] ones = new double[size];
        Arrays.fill(ones, 1);
        var bounds = new Bounds(Arrays.stream(ones).map(x -> -x).toArray(), ones);
        Minimum minimum = Minimizer.DEFAULT.withTolerances(1e-4, 0).minimize(chain, new double[size], bounds);
        double[] point = minimum.point();
        double[] gradient = new double[size];
        chain.evaluate(point, gradient);
        assertThat(point).contains(-1, 1);
        assertThat(bounds.clamp(Curvature.difference(point, gradient))).containsExactly(point, within(1e-4));
        assertThat(minimum.evaluations()).isLessThan(300);
    }

    @Test
    void stepsBackFromValuesThatAreNotFinite() {
        Objective barrier = (x, gradient) -> {
            gradient[0] = 100 - 1 / x[0];
            return 100 * x[0] - Math.log(x[0]);
        };
        Minimizer minimizer = Minimizer.DEFAULT.withTolerances(1e-4, 0).withMoves(50, 50);
        assertThat(minimizer.minimize(barrier, new double[] {3}, Bounds.none(1)).point()[0])
                .isCloseTo(0.01, within(1e-7));
        assertThat(minimizer
                        .minimize(barrier, new double[] {-3}, Bounds.none(1))
                        .stop())
                .isEqualTo(Stop.NOT_FINITE);
    }

    @Test
    void saysWhyItGaveUp() {
        Minimum cutShort =
                Minimizer.DEFAULT.withEvaluations(5).minimize(MinimizerTest::rosenbrock, START, Bounds.none(2));
        assertThat(cutShort.stop()).isEqualTo(Stop.EVALUATION_LIMIT);
        assertThat(cutShort.evaluations()).isEqualTo(5);
        Objective wrongGradient = (x, gradient) -> {
            gradient[0] = -1;
            return x[0];
        };
        assertThat(Minimizer.DEFAULT
                        .minimize(wrongGradient, new double[1], Bounds.none(1))
                        .stop())
                .isEqualTo(Stop.NO_DESCENT);
    }

    @Test
    void resumesFasterThanItStartsAfresh() {
        Minimum earlier = Minimizer.DEFAULT.minimize(MinimizerTest::rosenbrock, START, Bounds.none(2));
        Objective shifted = (x, gradient) -> rosenbrock(new double[] {x[0] - 1e-3, x[1] + 1e-3}, gradient);
        assertThat(Minimizer.DEFAULT
                        .resume(shifted, earlier.point(), Bounds.none(2), earlier)
                        .evaluations())
                .isLessThan(Minimizer.DEFAULT
                        .minimize(shifted, earlier.point(), Bounds.none(2))
                        .evaluations());
    }
}
