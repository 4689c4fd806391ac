package org.covsketch.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.gp.GaussianProcess;
import org.covsketch.gp.Prediction;
import org.covsketch.gp.Prior;
import org.covsketch.inverse.Inverse;
import org.covsketch.inverse.Plan;
import org.covsketch.kernel.Covariance;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.Products;
import org.covsketch.matrix.internal.Dense;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

/** The reference for every other solver, and what is built on it. */
class ExactProcessTest {
    private static final Case CASE = new Case(40, 2, Kernel.matern(1.5, 0.4), 0.05, false, 8);

    @ParameterizedTest
    @CsvFileSource(resources = "/exact_gp.tsv", delimiter = '\t')
    void itMatchesScikitLearn(String kernel, double logLikelihood, String means, String sds) {
        double[][] points = IntStream.range(0, 57)
                .mapToObj(i -> new double[] {Math.sin(i), Math.cos(3 * i)})
                .toArray(double[][]::new);
        double[] targets = IntStream.range(0, 50)
                .mapToDouble(i -> points[i][0] * points[i][1] + 0.1 * Math.sin(17 * i))
                .toArray();
        Prior prior = Prior.defaults()
                .withKernel(Kernel.parse(kernel))
                .withNoise(0.03)
                .fixed();
        GaussianProcess process = GaussianProcess.fit(Arrays.copyOf(points, 50), targets, prior, Solvers.EXACT);
        Prediction prediction = process.predict(Arrays.copyOfRange(points, 50, 57));
        assertThat(process.logLikelihood()).isCloseTo(logLikelihood, within(1e-10));
        assertThat(prediction.mean()).containsExactly(numbers(means), within(1e-11));
        assertThat(prediction.latentSd()).containsExactly(numbers(sds), within(1e-11));
        assertThat(prediction.upper95()[0] - prediction.lower95()[0])
                .isCloseTo(3.92 * Math.hypot(numbers(sds)[0], Math.sqrt(0.03)), within(1e-4));
    }

    @Test
    void leaveOneOutEqualsRefitting() {
        Prior prior = Prior.defaults()
                .withKernel(CASE.kernel())
                .withNoise(CASE.noise())
                .withMean(0.3)
                .fixed();
        Prediction each = GaussianProcess.fit(CASE.points(), CASE.targets(), prior, Solvers.EXACT)
                .leaveOneOut();
        Prediction last = GaussianProcess.fit(
                        Arrays.copyOf(CASE.points(), 39), Arrays.copyOf(CASE.targets(), 39), prior, Solvers.EXACT)
                .predict(new double[][] {CASE.points()[39]});
        assertThat(each.mean()[39]).isCloseTo(last.mean()[0], within(1e-10));
        assertThat(each.sd()[39]).isCloseTo(last.sd()[0], within(1e-10));
    }

    @Test
    void drawsHaveTheStatedMoments() {
        GaussianProcess process = CASE.fit(Solvers.EXACT);
        double[][] points = CASE.newPoints();
        assertMoments(process.draw(points, 20_000, 1), process.predict(points).mean(), process.covariance(points));
        assertMoments(
                process.drawPrior(points, 20_000, 1),
                new double[points.length],
                Matrices.dense(Covariance.of(CASE.kernel(), points)));
    }

    @Test
    void zeroNoiseNeedsTheExactMethodAndANonSingularMatrix() {
        assertThat(Inverse.of(CASE.covariance(), 0).solve(CASE.targets()).converged())
                .isTrue();
        assertThatIllegalArgumentException()
                .isThrownBy(() ->
                        Inverse.of(CASE.covariance(), 0, Options.defaults().withMethod(Method.SKETCH)))
                .withMessageContaining("exact");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new Case(40, 2, CASE.kernel(), 0, true, 8).inverse(Solvers.EXACT))
                .withMessageContaining("singular");
    }

    @Test
    void jitterIsReported() {
        Plan plan = new Case(200, 1, Kernel.se(1), 1e-20, true, 1)
                .inverse(Solvers.EXACT)
                .plan();
        assertThat(plan.jitter()).isBetween(1e-16, 1e-11);
        assertThat(plan.notes()).anyMatch(note -> note.contains("jitter"));
        assertThat(CASE.inverse(Solvers.EXACT).plan().jitter()).isZero();
    }

    @Test
    void badArgumentsAreNamed() {
        double[][] broken = CASE.points();
        broken[3][1] = Double.NaN;
        assertThatIllegalArgumentException()
                .isThrownBy(() -> GaussianProcess.fit(broken, CASE.targets()))
                .withMessageContaining("inputs[3][1]");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> GaussianProcess.fit(CASE.points(), new double[3]))
                .withMessageContaining("targets");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Inverse.of(CASE.covariance(), -1))
                .withMessageContaining("noise");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> CASE.inverse(Solvers.EXACT).solve(new double[3]))
                .withMessageContaining("b has 3");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> CASE.fit(Solvers.EXACT).predict(new double[1][3]))
                .withMessageContaining("points[0]");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Inverse.of(Covariance.ofEntries(9, (i, j) -> i <= j ? 1 : 0), 1))
                .withMessageContaining("symmetric");
    }

    private static void assertMoments(double[][] draws, double[] mean, Matrix covariance) {
        Matrix centred = Matrix.ofRows(draws);
        for (int j = 0; j < mean.length; j++) {
            for (int i = 0; i < draws.length; i++) {
                centred.add(i, j, -mean[j]);
            }
        }
        Matrix sample = Dense.scale(1.0 / draws.length, Products.parallel().gram(centred));
        assertThat(Dense.norm(Matrices.minus(sample, covariance))).isLessThan(0.04 * Dense.norm(covariance));
    }

    private static double[] numbers(String text) {
        return Arrays.stream(text.split(" ", -1))
                .mapToDouble(Double::parseDouble)
                .toArray();
    }
}
