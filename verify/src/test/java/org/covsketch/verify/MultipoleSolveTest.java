package org.covsketch.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.covsketch.AccuracyException;
import org.covsketch.InvalidInputException;
import org.covsketch.KernelProduct;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.gp.GaussianProcess;
import org.covsketch.gp.Prior;
import org.covsketch.inverse.Inverse;
import org.covsketch.inverse.Solution;
import org.covsketch.kernel.Covariance;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Solves and fits with the multipole product, through the public API. */
class MultipoleSolveTest {
    private static final Options MULTIPOLE = Options.defaults().withProduct(KernelProduct.MULTIPOLE);
    private static final double NOISE = 0.01;

    /** The length of the exponential kernel on a series of Unix times, whose exact product takes O(n). */
    private static final double LENGTH = 3e5;

    private static final Kernel EXPONENTIAL = Kernel.matern(0.5, LENGTH);

    private final SplittableRandom random = new SplittableRandom(1);

    @ParameterizedTest
    @ValueSource(doubles = {1e-4, 1e-9})
    @Tag("slow")
    void anEstimatedResidualIsNearTheTrueOne(double tolerance) {
        double[][] times = times(140_000);
        double[] b = targets(times);
        var inverse = Inverse.of(
                Covariance.of(EXPONENTIAL, times), NOISE, Options.defaults().withRefinement(tolerance));
        Solution solution = inverse.solve(b);
        assertThat(inverse.plan().product()).isEqualTo(KernelProduct.MULTIPOLE);
        assertThat(solution.isResidualEstimated()).isTrue();
        assertThat(solution.iterations()).isLessThan(10);
        assertThat(trueResidual(times, b, solution.values()))
                .isLessThan(tolerance)
                .isCloseTo(solution.relativeResidual().orElseThrow(), withinPercentage(50));
    }

    @Tag("slow")
    @Test
    void aResidualBeyondTheProductIsNotClaimed() {
        double[][] times = times(100_000);
        var inverse = Inverse.of(
                Covariance.of(EXPONENTIAL, times),
                NOISE,
                Options.defaults().withRefinement(1e-16).withMaxIterations(4));
        assertThatThrownBy(() -> inverse.solve(targets(times)))
                .isInstanceOf(AccuracyException.class)
                .hasMessageContaining("short of");
    }

    @Tag("slow")
    @Test
    void aFitOfManyRowsHasExactMeansAndAnEstimateInPlaceOfTheProof() {
        double[][] times = times(100_000);
        double[] y = targets(times);
        var fit = GaussianProcess.fit(
                times, y, prior(EXPONENTIAL), Options.defaults().withRank(16).withProduct(KernelProduct.MULTIPOLE));
        assertThat(fit.accuracy().relativeResidual().isExact()).isFalse();
        assertThat(fit.accuracy().meanError()).isEmpty();
        double estimate = fit.accuracy().meanErrorEstimate().orElseThrow();
        assertThat(estimate).isLessThan(Math.sqrt(NOISE) / 10);
        double[] alpha = Inverse.of(
                        Covariance.of(EXPONENTIAL, times),
                        NOISE,
                        Options.defaults().withRefinement(1e-10))
                .solve(y)
                .values();
        assertThat(fit.predictMean(Arrays.copyOf(times, 2000)))
                .containsExactly(Arrays.copyOf(exactProduct(times, alpha), 2000), within(estimate));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"matern(length=0.3) + 0.1 * linear", "matern(inputs=2) + periodic(period=0.01, inputs=1) + 0.5"})
    void whereAPassIsAffordableTheMeansAreProvablyExact(String expression) {
        double[][] points = points(2500, 2), queries = points(50, 2);
        queries[0] = new double[] {1.2, -0.1};
        double[] y = Arrays.stream(points)
                .mapToDouble(x -> Math.sin(9 * x[0]) + 0.1 * random.nextGaussian())
                .toArray();
        Prior prior = prior(Kernel.parse(expression));
        var fit = GaussianProcess.fit(points, y, prior, MULTIPOLE.withRank(200).withRefinement(1e-9));
        var exact = GaussianProcess.fit(points, y, prior, Options.defaults().withMethod(Method.EXACT));
        double bound = fit.accuracy().meanError().orElseThrow();
        assertThat(fit.accuracy().relativeResidual().isExact()).isTrue();
        assertThat(bound).isLessThan(1e-4);
        assertThat(fit.predictMean(queries)).containsExactly(exact.predictMean(queries), within(bound));
    }

    @Test
    void aFitInFewInputsIsRefinedUnlessThatIsTurnedOff() {
        double[][] points = points(20_000, 2);
        double[] y = Arrays.stream(points).mapToDouble(x -> x[0] * x[1]).toArray();
        Prior prior = prior(Kernel.se(0.5));
        var fit = GaussianProcess.fit(points, y, prior, Options.defaults().withHeldMemory(0));
        assertThat(fit.plan().product()).isEqualTo(KernelProduct.MULTIPOLE);
        assertThat(fit.accuracy().converged()).isTrue();
        assertThat(GaussianProcess.fit(points, y, prior, Options.defaults().withoutRefinement())
                        .plan()
                        .refinement())
                .isEmpty();
    }

    @Test
    void whatDoesNotSuitIsRefusedWhenAskedForAndPassedOverOtherwise() {
        Covariance fourInputs = Covariance.of(Kernel.se(2), points(5000, 4));
        assertThatThrownBy(() -> Inverse.of(fourInputs, NOISE, MULTIPOLE))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("more than three inputs");
        assertThatThrownBy(() -> Inverse.of(Covariance.of(Matrix.identity(3)), NOISE, MULTIPOLE))
                .hasMessageContaining("needs points and a kernel");
        assertThat(Inverse.of(fourInputs, NOISE, Options.defaults().withRank(40).withHeldMemory(0))
                        .plan()
                        .product())
                .isNotEqualTo(KernelProduct.MULTIPOLE);
    }

    private static Prior prior(Kernel kernel) {
        return Prior.defaults().withKernel(kernel).withNoise(NOISE).withMean(0).fixed();
    }

    private double[][] points(int n, int inputs) {
        return Stream.generate(() -> random.doubles(inputs).toArray()).limit(n).toArray(double[][]::new);
    }

    /** Whole seconds in order, some of them repeated. */
    private double[][] times(int n) {
        return random.ints(n, 0, 3_000_000)
                .sorted()
                .mapToObj(second -> new double[] {1.7e9 + second})
                .toArray(double[][]::new);
    }

    private double[] targets(double[][] times) {
        return Arrays.stream(times)
                .mapToDouble(t -> Math.sin(t[0] / LENGTH) + 0.1 * random.nextGaussian())
                .toArray();
    }

    private static double trueResidual(double[][] times, double[] b, double[] x) {
        double[] residual = exactProduct(times, x);
        Arrays.setAll(residual, i -> b[i] - residual[i] - NOISE * x[i]);
        return Math.sqrt(Dense.dot(residual, residual) / Dense.dot(b, b));
    }

    /** Sums over the earlier times in one sweep, and over the later ones in another. */
    private static double[] exactProduct(double[][] times, double[] x) {
        double[] product = x.clone();
        double earlier = 0, later = 0;
        for (int i = 1, j = x.length - 2; j >= 0; i++, j--) {
            earlier = (earlier + x[i - 1]) * Math.exp((times[i - 1][0] - times[i][0]) / LENGTH);
            later = (later + x[j + 1]) * Math.exp((times[j][0] - times[j + 1][0]) / LENGTH);
            product[i] += earlier;
            product[j] += later;
        }
        return product;
    }
}
