package org.covsketch.gp.learn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.covsketch.geometry.ScaledPoints;
import org.covsketch.gp.Prior;
import org.covsketch.gp.likelihood.GroupLikelihood;
import org.covsketch.gp.likelihood.GroupSample;
import org.covsketch.gp.likelihood.GroupSample.Size;
import org.covsketch.gp.likelihood.Groups;
import org.covsketch.gp.likelihood.Information;
import org.covsketch.gp.likelihood.LowRankLikelihood;
import org.covsketch.gp.likelihood.MarginalLikelihood;
import org.covsketch.gp.likelihood.Observations;
import org.covsketch.gp.likelihood.Sums;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Cholesky;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.support.Seeds;
import org.covsketch.support.Workers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MarginalLikelihoodTest {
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
                "all     | 300 | matern(nu=1.5, length=[0.4, 0.9], angle=-0.5)",
                "all     |  90 | 2 * se(length=0.5) * periodic(period=0.3) + 0.5 * linear(offset=1)",
                "sampled | 900 | matern(nu=0.5, length=[0.4, 0.9])",
                "noKnots | 900 | 2 * rq(length=0.3) + 0.1 * matern(length=0.05)",
                "lowRank | 600 | matern(nu=1.5, length=[0.4, 0.9])",
                "lowRank |  90 | 2 * rq(length=0.3) + 0.5 * linear(offset=1)"
            })
    void gradientMatchesCentralDifferences(String kind, int rows, String expression) {
        Observations one = draw(rows);
        checkGradient(kind, one, expression);
        Matrix others = Dense.gaussian(rows, 2, random);
        checkGradient(
                kind,
                Observations.of(
                        one.inputs(),
                        Dense.beside(Matrix.wrap(one.targets()), others),
                        one.inputs(),
                        one.knownNoise(),
                        one.numbers()),
                expression);
    }

    private void checkGradient(String kind, Observations data, String expression) {
        int rows = data.size();
        MarginalLikelihood evidence = switch (kind) {
            case "exact" -> exact(data);
            case "blocks" -> sampled(data, new Size(300, 100, 0, 0), 1);
            case "all" -> sampled(data, new Size(rows, 16, 12, 40), 1);
            case "sampled" -> sampled(data, new Size(300, 32, 9, 64), 1);
            case "noKnots" -> sampled(data, new Size(300, 1, 0, 10), 1);
            default -> new LowRankLikelihood(data, inOrder(rows), 20, WORKERS);
        };
        var scales = new Scales(data, new int[0], List.of(), true, 1, WORKERS);
        Space space = Space.of(Kernel.parse(expression), Prior.defaults(), scales);
        double[] point = FirstFit.given(space, 0.2);
        double[] gradient = new double[point.length];
        var descent = new Descent(new GaussianEvidence(evidence, null, new Evidence.Patience(0, 1)));
        assertThat(descent.objective(space).evaluate(point, gradient)).isFinite();
        for (int p = 0; p < point.length; p++) {
            // Extrapolating from two long steps keeps clear of the rounding that ill-conditioned knots amplify.
            double slope = (4 * slope(space, descent, point, p, 1e-3) - slope(space, descent, point, p, 2e-3)) / 3;
            assertThat(gradient[p]).as("coordinate %s", p).isCloseTo(slope, within(1e-7));
        }
    }

    private static double slope(Space space, Descent descent, double[] point, int coordinate, double step) {
        double[] above = point.clone();
        double[] below = point.clone();
        above[coordinate] += step;
        below[coordinate] -= step;
        return (descent.start(space, above).loss() - descent.start(space, below).loss()) / (2 * step);
    }

    @Test
    void exactSumsMatchTheFormulaForTwoRows() {
        var data = rows(Matrix.wrap(new double[] {0, 1}), new double[] {1, 3}, new double[] {0, 1});
        Sums sums = exact(data).factor(Kernel.matern(0.5, 1), 0.5);
        double k = Math.exp(-1);
        double determinant = 1.5 * 2.5 - k * k;
        assertThat(sums.logDet()).isCloseTo(Math.log(determinant), within(1e-13));
        assertThat(sums.bestMean()).isCloseTo((7 - 4 * k) / (4 - 2 * k), within(1e-13));
        assertThat(2 * sums.bestScales()[0]).isCloseTo(4 / (4 - 2 * k), within(1e-13));
    }

    @Test
    void lowRankBoundsTheExactLikelihoodAndReachesItWithEveryRowAKnot() {
        Observations data = draw(80);
        double exact = exact(data).factor(ROUGH, 0.1).loss(1);
        assertThat(new LowRankLikelihood(data, inOrder(80), 20, WORKERS)
                        .factor(ROUGH, 0.1)
                        .loss(1))
                .isGreaterThan(exact);
        assertThat(new LowRankLikelihood(data, inOrder(80), 80, WORKERS)
                        .factor(ROUGH, 0.1)
                        .loss(1))
                .isCloseTo(exact, within(1e-4));
    }

    @ParameterizedTest
    @CsvSource({"1, 0, 59", "7, 11, 48", "16, 60, 3"})
    void groupsWithAllEarlierRowsGiveTheExactLikelihood(int own, int knots, int neighbors) {
        Observations data = draw(60);
        assertThat(sampled(data, new Size(60, own, knots, neighbors), 1)
                        .factor(ROUGH, 0.1)
                        .loss(1))
                .isCloseTo(exact(data).factor(ROUGH, 0.1).loss(1), within(1e-9));
    }

    @Test
    void theRowsLossesAddUpToTheWhole() {
        Observations data = draw(200);
        GroupLikelihood likelihood = sampled(data, new Size(200, 16, 4, 20), 1);
        Sums sums = likelihood.factor(ROUGH, 0.1);
        Matrix misses = likelihood.misses(ROUGH, 0.1);
        assertThat(IntStream.range(0, 200)
                        .mapToDouble(i -> Math.log(misses.get(i, 0)) + misses.get(i, 1) / 2)
                        .sum())
                .isCloseTo(sums.loss(1), within(1e-9));
    }

    @Test
    void everySampleOfGroupsFindsTheNoiseThatAnOutlierCauses() {
        Observations drawn = draw(3000);
        double[] targets = drawn.targets();
        targets[1234] = 20;
        var data = Observations.of(drawn.inputs(), targets);
        double whole = sampled(data, new Size(3000, 8, 0, 8), 1)
                .factor(ROUGH.times(0.1), 0.1)
                .bestScales()[0];
        for (int seed = 0; seed < 10; seed++) {
            GroupLikelihood sample = sampled(data, new Size(600, 8, 0, 8), seed);
            assertThat(sample.rows()).isLessThan(800);
            // The outlier is half of the misfit, so a plain sample would be half as large or three times as large.
            assertThat(sample.factor(ROUGH.times(0.1), 0.1).bestScales()[0]).isCloseTo(whole, withinPercentage(30));
        }
    }

    @Test
    void everySampleHoldsTheFewReplicatesThatDisagree() {
        Observations data =
                draw(2000).select(IntStream.range(0, 3000).map(i -> i % 2000).toArray());
        data.sides().add(2500, 0, 1e-3);
        for (int seed = 0; seed < 5; seed++) {
            assertThat(sample(data, new Size(200, 4, 0, 8), seed).groups().list())
                    .anySatisfy(group -> assertThat(group.members()).contains(500, 2500));
        }
    }

    @Test
    void theInformationIsThatOfTheDenseFormula() {
        int n = 40;
        Observations data = Observations.of(draw(n).inputs(), new double[n]);
        Matrix k = Matrix.zeros(n, n);
        ROUGH.fill(data.inputs(), data.inputs(), k);
        Matrix lower = Dense.addToDiagonal(0.1, k.copy());
        Cholesky.factor(lower, WORKERS);
        Matrix bySignal = Cholesky.solve(lower, k, WORKERS),
                byNoise = Dense.scale(0.1, Cholesky.solve(lower, Matrix.identity(n), WORKERS));
        Groups all = sample(data, new Size(n, 1, 0, n), 1).groups();
        Matrix information = new Information(data, all, 0, 1, WORKERS).at(ROUGH.times(1), 0.1);
        assertThat(n * information.get(0, 0))
                .isCloseTo(Dense.dot(bySignal, bySignal.transpose()) / 2, withinPercentage(15));
        assertThat(n * information.get(3, 3)).isCloseTo(Dense.dot(byNoise, byNoise) / 2, withinPercentage(15));
        assertThat(information.get(4, 4)).isCloseTo(0.5, within(1e-12));
    }

    private static GroupLikelihood exact(Observations data) {
        return new GroupLikelihood(data, Groups.whole(data.size()), WORKERS);
    }

    private static GroupLikelihood sampled(Observations data, Size size, long seed) {
        return new GroupLikelihood(data, sample(data, size, seed).groups(), WORKERS);
    }

    private static GroupSample sample(Observations data, Size size, long seed) {
        return new GroupSample(
                data, ScaledPoints.of(ROUGH, data.inputs()), size, Seeds.stream(seed, "groups"), WORKERS);
    }

    private static Observations rows(Matrix inputs, double[] targets, double[] known) {
        Observations plain = Observations.of(inputs, targets);
        return plain.withNoise(known, plain.noiseShares());
    }

    @Test
    void dropsCopiesOnlyIfNoReplicatesDisagree() {
        var data = Observations.of(Matrix.wrap(new double[] {0, 1, -0.0, 1, 2, 1}), new double[] {5, 6, 5, 6, 8, 7});
        assertThat(data.withoutCopies().targets()).containsExactly(5, 6, 5, 6, 8, 7);
        assertThat(data.select(inOrder(5)).withoutCopies().targets()).containsExactly(5, 6, 8);
    }

    private Observations draw(int rows) {
        Matrix inputs = Matrix.wrap(random.doubles(2L * rows).toArray(), rows, 2);
        double[] targets = new double[rows];
        Arrays.setAll(targets, i -> 1 + Math.sin(5 * inputs.get(i, 0)) + 0.3 * random.nextGaussian());
        return rows(inputs, targets, random.doubles(rows, 0, 0.1).toArray());
    }

    private static int[] inOrder(int rows) {
        return IntStream.range(0, rows).toArray();
    }
}
