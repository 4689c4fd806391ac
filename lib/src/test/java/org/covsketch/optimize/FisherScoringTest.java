package org.covsketch.optimize;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.covsketch.matrix.Matrix;
import org.junit.jupiter.api.Test;

class FisherScoringTest {
    private static final double NO_GOAL = Double.POSITIVE_INFINITY;
    private static final FisherScoring SCORING = new FisherScoring(200, 1e-14, 2);

    private static final Objective ROSENBROCK = (x, gradient) -> {
        double valley = x[1] - x[0] * x[0];
        gradient[0] = -400 * valley * x[0] - 2 * (1 - x[0]);
        gradient[1] = 200 * valley;
        return 100 * valley * valley + (1 - x[0]) * (1 - x[0]);
    };

    private static Matrix gaussNewton(double[] x) {
        return Matrix.ofRows(new double[][] {{800 * x[0] * x[0] + 2, -400 * x[0]}, {-400 * x[0], 200}});
    }

    @Test
    void followsACurvedValley() {
        Minimum minimum = SCORING.minimize(
                ROSENBROCK, FisherScoringTest::gaussNewton, new double[] {-1.2, 1}, Bounds.none(2), NO_GOAL);
        assertThat(minimum.point()).containsExactly(new double[] {1, 1}, within(1e-5));
        assertThat(minimum.stop().converged()).isTrue();
    }

    @Test
    void endsOnABoundEvenWithAPoorStandIn() {
        var bounds = new Bounds(new double[] {-2, -2}, new double[] {0.5, 2});
        Minimum minimum = SCORING.minimize(ROSENBROCK, _ -> Matrix.identity(2), new double[] {0, 1}, bounds, NO_GOAL);
        assertThat(minimum.point()).containsExactly(new double[] {0.5, 0.25}, within(1e-5));
    }

    @Test
    void stepsBackFromWhereTheObjectiveFails() {
        Objective walled = (x, gradient) -> {
            gradient[0] = 1 - 1 / x[0];
            return x[0] - Math.log(x[0]);
        };
        Minimum minimum = new FisherScoring(100, 1e-14, 50)
                .minimize(walled, _ -> Matrix.zeros(1, 1), new double[] {5}, Bounds.none(1), NO_GOAL);
        assertThat(minimum.value()).isCloseTo(1, within(1e-4));
    }

    @Test
    void givesUpOnAGoalOutOfReach() {
        Minimum minimum = SCORING.minimize(
                ROSENBROCK, FisherScoringTest::gaussNewton, new double[] {-1.2, 1}, Bounds.none(2), -1000);
        assertThat(minimum.evaluations()).isEqualTo(4);
    }
}
