package org.covsketch.verify.eigen;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.Residual;
import org.covsketch.gp.GaussianProcess;
import org.covsketch.gp.Prior;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.internal.Dense;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class EigenGpTest {
    private static final Options EIGENGP =
            Options.defaults().withMethod(Method.EIGENGP).withRank(8).withMaxIterations(40);
    private static final double[][] X = IntStream.range(0, 80)
            .mapToObj(i -> new double[] {i / 80.0, i * 0.618 % 1})
            .toArray(double[][]::new);
    private static final double[] NOISE =
            new SplittableRandom(1).doubles(X.length, -0.1, 0.1).toArray();
    private static final double[] Y = IntStream.range(0, X.length)
            .mapToDouble(i -> 50 + Math.sin(6 * X[i][0]) + X[i][1] + NOISE[i])
            .toArray();

    static Stream<Options> variants() {
        return Stream.of(
                EIGENGP,
                EIGENGP.withJointLearning(),
                EIGENGP.withResidual(Residual.DIAGONAL),
                EIGENGP.withResidual(Residual.DIAGONAL).withJointLearning());
    }

    @ParameterizedTest
    @MethodSource("variants")
    void fitsAndReportsNoBounds(Options options) {
        GaussianProcess process = GaussianProcess.fit(X, Y, Prior.defaults(), options);

        assertThat(process.predict(X).mean()).containsExactly(Y, within(0.2));
        assertThat(process.leaveOneOut().mean()).containsExactly(Y, within(0.3));
        assertThat(process.plan().method()).isEqualTo(Method.EIGENGP);
        assertThat(process.plan().rank()).isEqualTo(8);
        assertThat(process.plan().residual())
                .isEqualTo(options.residual() == Residual.AUTO ? Residual.NONE : Residual.DIAGONAL);
        assertThat(process.logLikelihoodBounds()).isEmpty();
        assertThat(process.accuracy().meanError()).isEmpty();
        assertThat(process.accuracy().relativeResidual().value()).isFinite();
        assertThat(Arrays.stream(Dense.diagonal(process.covariance(X)))
                        .map(Math::sqrt)
                        .toArray())
                .containsExactly(process.predict(X).latentSd(), within(1e-7));
    }

    @ParameterizedTest
    @MethodSource("variants")
    void aFixedPriorIsHeldAndTheBasisStillLearned(Options options) {
        Kernel kernel = Kernel.se(0.3, 2).times(2);
        Prior prior = Prior.defaults()
                .withKernel(kernel)
                .withNoise(0.004)
                .withMean(50)
                .fixed();
        GaussianProcess process = GaussianProcess.fit(X, Y, prior, options);
        GaussianProcess knots = GaussianProcess.fit(
                X,
                Y,
                prior,
                options.withMethod(Method.PIVOTED).withResidual(process.plan().residual()));

        assertThat(process.kernel()).isEqualTo(kernel);
        assertThat(process.noise()).isEqualTo(0.004);
        assertThat(process.mean()).isEqualTo(50);
        assertThat(process.logLikelihood()).isGreaterThan(knots.logLikelihood() + 1);
        assertThat(process.predict(new double[][] {{1e3, 1e3}}).latentSd()[0])
                .isCloseTo(options.residual() == Residual.DIAGONAL ? Math.sqrt(2) : 0, within(1e-12));
    }

    @Test
    void aSharedLengthAndHeldValuesStaySo() {
        Prior prior =
                Prior.defaults().withKernel(Kernel.parse("fixed(3) * se(length=0.5) + white(variance=fixed(0.01))"));
        GaussianProcess process = GaussianProcess.fit(X, Y, prior, EIGENGP);
        assertThat(process.kernel().toString()).startsWith("fixed(3)");
        assertThat(process.kernel().parameters()).hasSize(1);
        assertThat(process.noise()).isCloseTo(0.01, within(1e-15));
    }

    @Test
    void aRowOfKnownLargeNoiseIsIgnored() {
        double[] spoiled = Y.clone(), known = new double[Y.length];
        spoiled[40] += 30;
        known[40] = 1e4;
        GaussianProcess process =
                GaussianProcess.fit(X, spoiled, Prior.defaults().withRowNoise(known), EIGENGP);
        assertThat(process.predict(X).mean()).containsExactly(Y, within(0.2));
    }

    @Test
    void unitsAndOffsetsDoNotMatter() {
        double[][] x = Arrays.stream(X)
                .map(p -> new double[] {1.7e9 + 1e4 * p[0], 1e-6 * p[1], 7})
                .toArray(double[][]::new);
        double[] y = Arrays.stream(Y).map(value -> 1e6 * value).toArray();
        assertThat(GaussianProcess.fit(x, y, Prior.defaults(), EIGENGP)
                        .predict(x)
                        .mean())
                .containsExactly(y, within(0.2e6));
    }

    @ParameterizedTest
    @MethodSource("variants")
    void degenerateTablesGetTheirPlainAnswers(Options options) {
        double[][] copies = {{1}, {2}, {3}, {1}, {2}, {3}};
        double[] repeated = {4, 6, 5, 4.01, 6.01, 5.01}, constant = {3, 3, 3, 3, 3, 3};
        GaussianProcess process = GaussianProcess.fit(copies, repeated, Prior.defaults(), options);

        assertThat(process.plan().rank()).isEqualTo(3);
        assertThat(process.plan().notes()).anyMatch(note -> note.contains("distinct rows"));
        assertThat(process.predict(copies).mean()).containsExactly(repeated, within(0.02));
        assertThat(GaussianProcess.fit(copies, constant, Prior.defaults(), options)
                        .predict(copies)
                        .mean())
                .containsExactly(constant, within(1e-9));
        assertThat(GaussianProcess.fit(new double[][] {{1}}, new double[] {3}, Prior.defaults(), options)
                        .predict(copies)
                        .mean())
                .containsExactly(constant, within(1e-9));
    }

    @Test
    void farClustersAndTinyNoiseAreInterpolated() {
        double[][] x = IntStream.range(0, 40)
                .mapToObj(i -> new double[] {i % 2 * 1e9 + i / 40.0})
                .toArray(double[][]::new);
        double[] y =
                Arrays.stream(x).mapToDouble(p -> Math.sin(3 * (p[0] % 1e9))).toArray();
        Prior prior = Prior.defaults().withKernel(Kernel.se(0.5)).withNoise(1e-10);
        for (Prior given : List.of(prior, prior.fixed())) {
            assertThat(GaussianProcess.fit(x, y, given, EIGENGP.withRank(30))
                            .predict(x)
                            .mean())
                    .containsExactly(y, within(1e-4));
        }
    }

    @Test
    void theThreadCountChangesNothing() {
        var random = new SplittableRandom(2);
        double[][] x =
                Stream.generate(() -> random.doubles(2).toArray()).limit(4000).toArray(double[][]::new);
        double[] y =
                Arrays.stream(x).mapToDouble(p -> Math.sin(9 * p[0] * p[1])).toArray();
        Prior prior =
                Prior.defaults().withKernel(Kernel.se(0.2)).withNoise(0.01).fixed();
        Options options = EIGENGP.withRank(30).withMaxIterations(16);
        try (var one = new ForkJoinPool(1);
                var three = new ForkJoinPool(3)) {
            assertThat(GaussianProcess.fit(x, y, prior, options.withPool(one))
                            .predict(X)
                            .mean())
                    .containsExactly(GaussianProcess.fit(x, y, prior, options.withPool(three))
                            .predict(X)
                            .mean());
        }
    }

    @Test
    void whatItCannotDoIsRefusedByName() {
        assertRefused(Prior.defaults(), EIGENGP.withResidual(Residual.NEIGHBORS), "neighbors");
        assertRefused(Prior.defaults(), EIGENGP.withResidual(Residual.SDD), "sdd");
        assertRefused(
                Prior.defaults(), Options.defaults().withMethod(Method.EIGENGP).withTolerance(1), "tolerance");
        assertRefused(Prior.defaults(), EIGENGP.withRefinement(1e-6), "refinement");
        assertRefused(Prior.defaults().withKernel(Kernel.matern(1.5, 1)), EIGENGP, "matern");
        assertRefused(Prior.defaults().withKernel(Kernel.se().plus(Kernel.linear(0))), EIGENGP, "linear");
        assertRefused(Prior.defaults().withKernel(Kernel.se()).withNoise(0).fixed(), EIGENGP, "zero noise");
    }

    private static void assertRefused(Prior prior, Options options, String cause) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> GaussianProcess.fit(X, Y, prior, options))
                .withMessageContaining(cause);
    }
}
