package org.covsketch.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.concurrent.ForkJoinPool;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import org.covsketch.KernelProduct;
import org.covsketch.Options;
import org.covsketch.gp.Family;
import org.covsketch.gp.FamilyProcess;
import org.covsketch.gp.GaussianProcess;
import org.covsketch.gp.Gradients;
import org.covsketch.gp.Model;
import org.covsketch.gp.Prediction;
import org.covsketch.gp.Prior;
import org.covsketch.gp.internal.Predictor;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.matrix.Matrix;
import org.covsketch.mcmc.Posterior;
import org.covsketch.mcmc.Sampling;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A map of the inputs: what learning finds, and that everything works through it. */
class InputMapTest {
    private static final Kernel MAPPED = Kernel.parse("""
            mapped(2 * matern(nu=1.5, length=[0.5, 0.8]) + 0.1 * linear(offset=1),
                knots=[[0, 0.3, 1], [0.1, 0.5, 0.6, 0.9]], warp=[[2, 0.5], []], metric=[[1, 0.4], [-0.3, 1.2]],
                signal=[[0.2, 0, -0.4], []], noise=[[], [-1, 0.5, 0, 1]])""");
    private static final Prior FIXED =
            Prior.defaults().withKernel(MAPPED).withNoise(0.05).withMean(0.2).fixed();

    @Test
    void theExpressionMeansWhatTheManualSaysAndReadsBack() {
        // The first input is beyond its last knot at 1.5, where the warp goes on straight and the signal stays level.
        double[] x = {0.1, 0.2}, y = {1.5, 0.7};
        double[] u = {2 * (0.1 - 0.3), 0.2 - 0.6}, v = {0.5 * (1.5 - 0.3), 0.7 - 0.6};
        UnaryOperator<double[]> mixed = w -> new double[] {0.3 + w[0] + 0.4 * w[1], 0.6 - 0.3 * w[0] + 1.2 * w[1]};
        double expected = Math.exp(0.2 * 2 / 3 - 0.4) * Kernels.unmapped(MAPPED).value(mixed.apply(u), mixed.apply(v));

        assertThat(MAPPED.value(x, y)).isCloseTo(expected, within(1e-14));
        assertThat(Predictor.cross(MAPPED, Matrix.wrap(x, 1, 2), Matrix.wrap(y, 1, 2))
                        .get(0, 0))
                .isCloseTo(expected, within(1e-14));
        assertThat(Kernel.parse(MAPPED.times(3).toString())).isEqualTo(MAPPED.times(3));
        assertThat(Kernels.noise(MAPPED, 2, Matrix.wrap(y, 1, 2))[0]).isCloseTo(2 * Math.exp(1.0 / 3), within(1e-14));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            mapped(se, knots=[[1, 0]], warp=[[1]])                  | at least two that rise
            mapped(se, knots=[[0, 1]], warp=[[-1]])                 | must be positive
            mapped(se, knots=[[0, 1]], noise=[[1]])                 | must have 2 entries
            mapped(se, knots=[[0, 1]], metric=[[1], [1]])           | has 1 rows for 2 inputs
            mapped(se(categories=[1]), metric=[[2]])                | takes no warp
            mapped(se, knots=[[0, 1]], noise=[[0, 1]]) + matern     | must hold the whole kernel
            mapped(se, bend=[[1]])                                  | mapped takes
            """)
    void aFaultyMapIsRefused(String expression, String cause) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Kernel.parse(expression))
                .withMessageContaining(cause);
    }

    @ParameterizedTest
    @EnumSource(names = {"TILES", "SINGLE", "MULTIPOLE"})
    void everyProductGivesTheExactMeans(KernelProduct product) {
        Drawn rows = Drawn.of(700, 1, InputMapTest::ridge);
        double[][] points = Drawn.of(20, 2, InputMapTest::ridge).inputs();
        Options refined = Options.defaults().withRank(20).withRefinement(1e-10).withProduct(product);

        assertThat(GaussianProcess.fit(rows.inputs(), rows.targets(), FIXED, refined)
                        .predictMean(points))
                .containsExactly(rows.fit(FIXED).predictMean(points), within(1e-6));
    }

    @Test
    void gradientsAndUpdatesFollowTheMap() {
        Drawn all = Drawn.of(60, 1, InputMapTest::ridge);
        double[] positive = Arrays.stream(all.targets()).map(Math::exp).toArray();
        Prior prior = FIXED.withLogTransform();
        Model whole = GaussianProcess.fit(all.inputs(), positive, prior, Options.defaults());
        Model updated = GaussianProcess.fit(
                        Arrays.copyOf(all.inputs(), 40), Arrays.copyOf(positive, 40), prior, Options.defaults())
                .update(Arrays.copyOfRange(all.inputs(), 40, 60), Arrays.copyOfRange(positive, 40, 60));
        double[][] point = {{0.42, 0.77}};
        Gradients slopes = updated.gradients(point);

        for (int input = 0; input < 2; input++) {
            double[][] around = {point[0].clone(), point[0].clone()};
            around[0][input] += 1e-6;
            around[1][input] -= 1e-6;
            Prediction near = whole.predict(around);
            assertThat(slopes.mean()[0][input]).isCloseTo((near.mean()[0] - near.mean()[1]) / 2e-6, within(1e-6));
            assertThat(slopes.sd()[0][input]).isCloseTo((near.sd()[0] - near.sd()[1]) / 2e-6, within(1e-6));
            assertThat(slopes.latentSd()[0][input])
                    .isCloseTo((near.latentSd()[0] - near.latentSd()[1]) / 2e-6, within(1e-6));
        }
    }

    @Test
    @Tag("slow")
    void aRidgeAcrossManyInputsIsFoundOnAnyThreadsAndRepeatedFromItsExpression() {
        Function<RandomGenerator, double[]> rule = random -> {
            double[] row = random.doubles(7).toArray();
            row[6] = Math.sin(4 * (row[0] - row[1] + row[2] - row[3] + row[4])) + 0.05 * random.nextGaussian();
            return row;
        };
        Drawn rows = Drawn.of(1200, 1, rule), test = Drawn.of(500, 2, rule);
        GaussianProcess fit = rows.fit(), plain = rows.fit(Prior.defaults().withMetric(Prior.Metric.LENGTHS));

        assertThat(fit.metric()).isEqualTo(Prior.Metric.FULL);
        assertThat(plain.metric()).isEqualTo(Prior.Metric.LENGTHS);
        assertThat(test.score(fit).rmse())
                .isLessThan(0.065)
                .isLessThan(test.score(plain).rmse() / 2);
        assertThat(fit.relevance()[5]).isLessThan(fit.relevance()[0] / 5);
        Prior again = Prior.defaults()
                .withKernel(Kernel.parse(fit.kernel().toString()))
                .withNoise(fit.noise())
                .withMean(fit.mean())
                .fixed();
        assertThat(test.score(rows.fit(again))).isEqualTo(test.score(fit));
        try (var pool = new ForkJoinPool(3)) {
            assertThat(GaussianProcess.fit(
                                    rows.inputs(),
                                    rows.targets(),
                                    Prior.defaults(),
                                    Options.defaults().withPool(pool))
                            .kernel())
                    .isEqualTo(fit.kernel());
        }
    }

    @Test
    void whatCannotFollowAVaryingNoiseSaysSo() {
        Drawn rows = Drawn.of(30, 1, InputMapTest::ridge);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> FamilyProcess.fit(
                        rows.inputs(), rows.targets(), Family.of(Family.Kind.STUDENT), FIXED, Options.defaults()))
                .withMessageContaining("noise model constant");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Posterior.sample(
                        rows.inputs(), rows.targets(), Sampling.defaults().withKernel(MAPPED), Options.defaults()))
                .withMessageContaining("noise model constant");
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 40})
    void aMapThatIsAskedForIsLearnedFromFewRowsToo(int count) {
        GaussianProcess fit = Drawn.of(count, 1, InputMapTest::ridge)
                .fit(Prior.defaults().withMetric(Prior.Metric.FULL).withNoiseModel(Prior.NoiseModel.VARYING));
        assertThat(fit.metric()).isEqualTo(Prior.Metric.FULL);
        assertThat(fit.noiseModel()).isEqualTo(Prior.NoiseModel.VARYING);
    }

    private static double[] ridge(RandomGenerator random) {
        double a = random.nextDouble(), b = random.nextDouble();
        return new double[] {a, b, Math.sin(5 * a - 3 * b) + 0.1 * random.nextGaussian()};
    }
}
