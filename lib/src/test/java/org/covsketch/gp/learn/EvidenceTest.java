package org.covsketch.gp.learn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.covsketch.gp.Prior;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Seeds;
import org.covsketch.support.Workers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EvidenceTest {
    private static final Workers WORKERS = Workers.common();
    private static final Kernel ROUGH = Kernel.matern(0.5, 0.4, 0.9);

    private final RandomGenerator random = Seeds.stream(2, "evidence");

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "exact   |  70 | matern(nu=1.5, length=[0.4, 0.9])",
                "exact   |  70 | 2 * se(length=0.5) * periodic(period=0.3) + 0.5 * linear(offset=1)",
                "exact   | 700 | se(length=0.4)",
                "blocks  | 600 | matern(nu=2.5, length=[0.4, 0.9])",
                "lowRank | 600 | matern(nu=1.5, length=[0.4, 0.9])",
                "lowRank |  90 | 2 * rq(length=0.3) + 0.5 * linear(offset=1)"
            })
    void gradientMatchesCentralDifferences(String kind, int rows, String expression) {
        Observations data = draw(rows);
        MarginalLikelihood evidence = switch (kind) {
            case "exact" -> new ExactLikelihood(data, WORKERS);
            case "blocks" ->
                new BlockLikelihood(data, inOrder(rows), new BlockLikelihood.Layout(100, 256, 1, 2), random, WORKERS);
            default -> new LowRankLikelihood(data, inOrder(rows), 20, WORKERS);
        };
        var scales = new Scales(data, 1, WORKERS);
        Space space = Space.of(Kernel.parse(expression), Prior.defaults(), scales);
        double[] point = new Starts(space, scales).given(0.2);
        double[] gradient = new double[point.length];
        assertThat(space.objective(evidence).evaluate(point, gradient)).isFinite();
        for (int p = 0; p < point.length; p++) {
            // Extrapolating from two long steps keeps clear of the rounding that ill-conditioned knots amplify.
            double slope = (4 * slope(space, evidence, point, p, 1e-3) - slope(space, evidence, point, p, 2e-3)) / 3;
            assertThat(gradient[p]).as("coordinate %s", p).isCloseTo(slope, within(1e-7));
        }
    }

    private static double slope(Space space, MarginalLikelihood evidence, double[] point, int coordinate, double step) {
        double[] above = point.clone();
        double[] below = point.clone();
        above[coordinate] += step;
        below[coordinate] -= step;
        return (space.loss(evidence, above) - space.loss(evidence, below)) / (2 * step);
    }

    @Test
    void exactSumsMatchTheFormulaForTwoRows() {
        var data = new Observations(Matrix.wrap(new double[] {0, 1}), new double[] {1, 3}, new double[] {0, 1});
        MarginalLikelihood.Sums sums = new ExactLikelihood(data, WORKERS).factor(Kernel.matern(0.5, 1), 0.5);
        double k = Math.exp(-1);
        double determinant = 1.5 * 2.5 - k * k;
        assertThat(sums.complexity()).isCloseTo(Math.log(determinant), within(1e-13));
        assertThat(sums.bestMean()).isCloseTo((7 - 4 * k) / (4 - 2 * k), within(1e-13));
        assertThat(sums.misfit()).isCloseTo(4 / (4 - 2 * k), within(1e-13));
    }

    @Test
    void lowRankBoundsTheExactLikelihoodAndReachesItWithEveryRowAKnot() {
        Observations data = draw(80);
        double exact = new ExactLikelihood(data, WORKERS).factor(ROUGH, 0.1).loss(80, 1);
        assertThat(new LowRankLikelihood(data, inOrder(80), 20, WORKERS)
                        .factor(ROUGH, 0.1)
                        .loss(80, 1))
                .isGreaterThan(exact);
        assertThat(new LowRankLikelihood(data, inOrder(80), 80, WORKERS)
                        .factor(ROUGH, 0.1)
                        .loss(80, 1))
                .isCloseTo(exact, within(1e-4));
    }

    @Test
    void dropsCopiesOnlyIfNoReplicatesDisagree() {
        var data = new Observations(
                Matrix.wrap(new double[] {0, 1, -0.0, 1, 2, 1}), new double[] {5, 6, 5, 6, 8, 7}, new double[6]);
        assertThat(data.withoutCopies().targets()).containsExactly(5, 6, 5, 6, 8, 7);
        assertThat(data.select(inOrder(5)).withoutCopies().targets()).containsExactly(5, 6, 8);
    }

    private Observations draw(int rows) {
        Matrix inputs = Matrix.wrap(random.doubles(2L * rows).toArray(), rows, 2);
        double[] targets = new double[rows];
        Arrays.setAll(targets, i -> 1 + Math.sin(5 * inputs.get(i, 0)) + 0.3 * random.nextGaussian());
        return new Observations(inputs, targets, random.doubles(rows, 0, 0.1).toArray());
    }

    private static int[] inOrder(int rows) {
        return IntStream.range(0, rows).toArray();
    }
}
