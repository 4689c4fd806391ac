package org.covsketch.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.covsketch.InsufficientMemoryException;
import org.covsketch.KernelProduct;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.Residual;
import org.covsketch.inverse.Eigenpairs;
import org.covsketch.inverse.Estimate;
import org.covsketch.inverse.Inverse;
import org.covsketch.kernel.Covariance;
import org.covsketch.kernel.Kernel;
import org.covsketch.krylov.CgRun;
import org.covsketch.krylov.ConjugateGradients;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.Products;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.support.Workers;
import org.covsketch.testing.ChildJvm;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** With the default options every answer is about C, also beyond the size at which C is factored whole. */
class TrueInverseTest {
    private static final Workers WORKERS = Workers.common();

    @Test
    void oneMoreRowChangesNoAnswer() {
        var problem = new Case(4097, 8, Kernel.matern(1.5, 1), 0.1, false, 1);
        Inverse inverse = problem.inverse(Options.defaults()), exact = problem.inverse(Solvers.EXACT);
        assertThat(inverse.plan().method()).isNotEqualTo(Method.EXACT);
        assertThat(inverse.approximation().logDet()).isNotCloseTo(exact.logDet(), within(3.0));

        assertTrueAnswers(inverse, exact);
        assertThat(inverse.logDensity(problem.targets())).isCloseTo(exact.logDensity(problem.targets()), within(2.0));
        assertThat(Dense.norm(Matrices.minus(inverse.columns(7, 2), exact.columns(7, 2))))
                .isLessThan(2e-6 / problem.noise());
    }

    /** The planner would take all of C for these answers if the heap had room for it. */
    @Test
    @Tag("slow")
    void answersAreTrueWithoutRoomForTheMatrix() throws Exception {
        Inverse exact = WithoutRoom.PROBLEM.inverse(Solvers.EXACT);
        ChildJvm child = ChildJvm.run(WithoutRoom.class, ChildJvm.VECTORS, "-Xmx300m");
        double[] printed = child.out().lines().mapToDouble(Double::parseDouble).toArray();
        assertThat(printed[1]).isStrictlyBetween(0.0, 1.4);
        assertThat(printed[0]).isCloseTo(exact.logDet(), within(4 * printed[1]));
        assertDiagonal(Arrays.copyOfRange(printed, 2, printed.length), exact.diagonal());
    }

    static final class WithoutRoom {
        static final Case PROBLEM = new Case(7000, 6, Kernel.matern(1.5, 0.7), 0.01, false, 1);

        private WithoutRoom() {}

        static void main() {
            Inverse inverse = PROBLEM.inverse(Options.defaults());
            DoubleStream.concat(
                            DoubleStream.of(
                                    inverse.logDet(),
                                    inverse.errors().logDetEstimate().standardError()),
                            Arrays.stream(inverse.diagonal()))
                    .forEach(System.out::println);
        }
    }

    @Test
    void eigenpairsOfABareMatrixHaveConverged() {
        long[] bits = new SplittableRandom(1)
                .longs(4200)
                .map(word -> (word & (word >>> 7)) | 1)
                .toArray();
        Covariance k = Covariance.ofEntries(
                bits.length, (i, j) -> (double) Long.bitCount(bits[i] & bits[j]) / Long.bitCount(bits[i] | bits[j]));
        Eigenpairs pairs = Inverse.of(k, 0.1).eigenpairs();
        Matrix vectors = pairs.vectors(), images = k.times(vectors);
        for (int j = 0; j < vectors.columns(); j++) {
            Dense.add(-pairs.values()[j], vectors.columnRange(j, 1), images.columnRange(j, 1));
            assertThat(Dense.norm(images.columnRange(j, 1))).isLessThan(2e-7 * pairs.values()[j]);
        }
        assertThat(Arrays.copyOf(pairs.values(), 5))
                .containsExactly(Eigenpairs.top(k, 5).values(), within(1e-6));
    }

    @Test
    void anApproximationKeepsItsOwnAnswersAndSaysWhenItIsFar() {
        var problem = new Case(600, 8, Kernel.matern(1.5, 1), 0.001, false, 1);
        Inverse inverse = problem.inverse(Options.defaults().withRank(10).withResidual(Residual.NONE));
        assertThat(inverse.logDet()).isEqualTo(inverse.approximation().logDet());
        assertThat(inverse.plan().notes()).anyMatch(note -> note.contains("far from the true ones"));
        assertThat(problem.inverse(Options.defaults().withRank(600)).plan().notes())
                .isEmpty();
    }

    @Test
    void roundingFarBelowTheNoiseIsNoObstacle() {
        Covariance k = Covariance.ofEntries(5000, (i, j) -> (float) Math.exp(-Math.pow((i - j) / 1000.0, 2)));
        assertThat(Inverse.of(k, 0.01)
                        .solve(new SplittableRandom(1).doubles(5000).toArray())
                        .converged())
                .isTrue();
    }

    @Test
    void aProductOfManySumsIsNotMultipliedOut() {
        Kernel kernel =
                Kernel.parse(String.join(" * ", Collections.nCopies(24, "(0.5 * se(length=3) + 0.5 * rq(length=3))")));
        var problem = new Case(4100, 1, kernel, 0.01, false, 1);
        assertThat(problem.inverse(Options.defaults().withRank(20)).plan().product())
                .isNotEqualTo(KernelProduct.MULTIPOLE);
    }

    @Test
    void whatCannotFitIsRefusedWithAdviceThatWorks() {
        Covariance huge = Covariance.ofEntries(50_000, (i, j) -> i == j ? 2 : 1);
        for (Options options : List.of(Options.defaults(), Options.defaults().withMethod(Method.RPCHOLESKY))) {
            assertThatExceptionOfType(InsufficientMemoryException.class)
                    .isThrownBy(() -> Inverse.of(huge, 0, options))
                    .withMessageContaining("D as the noise");
        }
        assertThatExceptionOfType(InsufficientMemoryException.class)
                .isThrownBy(() -> Covariance.of(new double[200_000][]))
                .withMessageContaining("Covariance.wrap");
    }

    @Test
    void anOperatorThatIsNoCovarianceIsNamedAsTheCause() {
        Matrix lopsided = Dense.gaussian(30, 30, new SplittableRandom(1));
        Map<String, UnaryOperator<Matrix>> faults = Map.of(
                "operator is not symmetric", x -> Products.parallel().multiply(lopsided, x),
                "operator's product", x -> x.fill(Double.NaN),
                "operator must return", x -> x.rowRange(0, 3),
                "indefinite", x -> Dense.scale(-1, x));
        faults.forEach((cause, operator) -> assertThatIllegalArgumentException()
                .isThrownBy(() -> Inverse.of(Covariance.ofOperator(30, operator), 0.1))
                .withMessageContaining(cause));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Inverse.of(
                        Covariance.ofOperator(30, x -> x),
                        0.1,
                        Options.defaults().withMethod(Method.PIVOTED)))
                .withMessageContaining("need entries");
    }

    @ParameterizedTest
    @CsvSource({
        "'matern(nu=0.5, length=0.003)', 0.01, 1.5",
        "'matern(nu=0.5, length=0.03)', 0, 1.5",
        "se(length=0.05), 1e-6, 0.2"
    })
    void anOperatorTakesFewProducts(String kernel, double noise, double shareOfPlain) {
        int n = 1500;
        Matrix k = Matrices.dense(Covariance.of(
                Kernel.parse(kernel),
                IntStream.range(0, n)
                        .mapToObj(i -> new double[] {(double) i / n})
                        .toArray(double[][]::new)));
        Matrix c = Dense.addToDiagonal(noise, k.copy()), b = Dense.gaussian(n, 1, new SplittableRandom(1));
        var products = new AtomicInteger();
        Inverse inverse = Inverse.of(
                Covariance.ofOperator(n, x -> {
                    products.addAndGet(x.columns());
                    return Products.parallel().multiply(k, x);
                }),
                noise);
        assertThat(inverse.solve(b.column(0)).converged()).isTrue();

        CgRun plain = ConjugateGradients.solve(x -> Gemm.product(Form.NN, c, x, WORKERS), Matrix::copy, b, 1e-6, 5000)
                .getFirst();
        assertThat((double) products.get()).isLessThan(shareOfPlain * plain.iterations());
        assertTrueAnswers(inverse, Inverse.of(Covariance.wrap(k), noise));
    }

    private static void assertTrueAnswers(Inverse inverse, Inverse exact) {
        Estimate logDet = inverse.errors().logDetEstimate();
        assertThat(logDet.standardError()).isLessThan(1);
        assertThat(inverse.logDet())
                .isEqualTo(logDet.value())
                .isCloseTo(exact.logDet(), within(4 * logDet.standardError() + 1e-3));
        assertThat(inverse.errors().logDet().contains(inverse.logDet())).isTrue();
        assertDiagonal(inverse.diagonal(), exact.diagonal());
    }

    private static void assertDiagonal(double[] diagonal, double[] truth) {
        double[] errors = IntStream.range(0, truth.length)
                .mapToDouble(i -> Math.abs(diagonal[i] / truth[i] - 1))
                .sorted()
                .toArray();
        assertThat(errors[truth.length / 2]).isLessThan(0.01);
        assertThat(errors[truth.length * 19 / 20]).isLessThan(0.05);
    }
}
