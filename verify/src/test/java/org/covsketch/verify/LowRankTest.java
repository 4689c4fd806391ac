package org.covsketch.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.covsketch.AccuracyException;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.Residual;
import org.covsketch.gp.GaussianProcess;
import org.covsketch.inverse.Inverse;
import org.covsketch.inverse.internal.Planner;
import org.covsketch.kernel.Covariance;
import org.covsketch.kernel.Kernel;
import org.covsketch.lowrank.Factor;
import org.covsketch.lowrank.FrobeniusError;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.Products;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.operator.Problem;
import org.covsketch.support.Mean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Ranks, tolerances and the ways of holding a factor. */
class LowRankTest {
    private static final Case CASE = new Case(1100, 2, Kernel.se(0.2), 0.01, false, 3);

    static List<Method> methods() {
        return Solvers.LOW_RANK;
    }

    @ParameterizedTest
    @MethodSource("methods")
    void aToleranceIsMetByNoMoreColumnsThanItNeeds(Method method) {
        double limit = 1e-4 * Dense.norm(Matrices.dense(CASE.covariance()));
        Inverse inverse = CASE.inverse(plain(method).withRelativeTolerance(1e-4));
        Matrix missed = Matrices.missed(CASE.covariance(), inverse);
        assertThat(Dense.norm(missed)).isLessThanOrEqualTo(limit);
        Matrix last = inverse.factorRows(0, CASE.n()).columnRange(inverse.plan().rank() - 1, 1);
        Dense.add(1, Products.parallel().multiplyTranspose(last, last), missed);
        assertThat(Dense.norm(missed)).isGreaterThan(limit);
    }

    @ParameterizedTest
    @MethodSource("methods")
    void aToleranceOutOfReachThrowsWithTheBestInverse(Method method) {
        var small = new Case(150, 1, Kernel.se(0.3), 0.01, false, 1);
        AccuracyException failure = catchThrowableOfType(
                AccuracyException.class, () -> small.inverse(plain(method).withTolerance(1e-20)));
        assertThat(failure).hasMessageContaining("tolerance");
        assertThat(failure.best(Inverse.class).errors().frobenius().value()).isLessThan(1e-9);
    }

    /** Random cases leave this bound slack. It is tight when what is missed lies along the factor, here (0.1, 10). */
    @Test
    void theLowerBoundOnTheLogDeterminantCanBeNearlyReached() {
        double[][] k = {{0.01, 1}, {1, 150}};
        Inverse inverse = Inverse.of(
                Covariance.ofEntries(2, (i, j) -> k[i][j]),
                1,
                plain(Method.KNOTS).withKnots(0));
        double truth = Math.log(1.01 * 151 - 1);
        assertThat(truth - inverse.logDet()).isGreaterThan(0.4);
        assertThat(inverse.errors().logDet().lower()).isBetween(truth - 0.01, truth);
    }

    @ParameterizedTest
    @MethodSource("methods")
    void itStopsAtTheNumericalRank(Method method) {
        double[][] points = Case.uniform(300, 4, 1);
        assertThat(Inverse.of(
                                Covariance.of(Kernel.linear(1), points),
                                0.1,
                                plain(method).withRank(100))
                        .plan()
                        .rank())
                .isEqualTo(5);
        Covariance zero = Covariance.ofEntries(20, (_, _) -> 0);
        assertThat(Inverse.of(zero, 0.5, plain(method).withRank(10)).logDet())
                .isCloseTo(20 * Math.log(0.5), within(1e-12));
    }

    @Test
    void greedyBlocksTakeThePivotsOfThePlainLoop() {
        Covariance k = Covariance.of(Kernel.matern(1.5, 0.3).plus(Kernel.linear(0)), Case.uniform(400, 3, 2));
        Matrix missed = Matrices.dense(k),
                u = Inverse.of(k, 0.1, plain(Method.PIVOTED).withRank(90)).factorRows(0, 400);
        for (int j = 0; j < u.columns(); j++) {
            Matrix column = u.columnRange(j, 1);
            assertThat(Math.pow(Arrays.stream(column.column(0)).max().orElseThrow(), 2))
                    .isCloseTo(Arrays.stream(Dense.diagonal(missed)).max().orElseThrow(), within(1e-9));
            Dense.add(-1, Products.parallel().multiplyTranspose(column, column), missed);
        }
    }

    @Test
    void theCallersKnotsAreReproducedExactly() {
        Inverse inverse = CASE.inverse(Options.defaults().withKnots(7, 1099, 7, 300));
        assertThat(inverse.plan().rank()).isEqualTo(3);
        assertThat(Dense.norm(Matrices.missed(CASE.covariance(), inverse).selectRows(new int[] {7, 300, 1099})))
                .isLessThan(1e-11);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> CASE.inverse(Options.defaults().withKnots(1100)))
                .withMessageContaining("knots");
    }

    @Test
    void powerStepsAndDrawsImproveAProjection() {
        Options bare = plain(Method.PROJECTION).withRank(20).withOversampling(0);
        double error = CASE.inverse(bare).errors().frobenius().value();
        assertThat(CASE.inverse(bare.withPowerSteps(1)).errors().frobenius().value())
                .isLessThan(error);
        assertThat(CASE.inverse(bare.withDraws(8)).errors().frobenius().value()).isLessThan(error);
    }

    @Test
    void aStreamedFactorGivesWhatAHeldOneDoes() {
        Options knots = Options.defaults()
                .withKnots(IntStream.range(0, 40).map(i -> 27 * i).toArray())
                .withResidual(Residual.DIAGONAL);
        GaussianProcess held = CASE.fit(knots), streamed = CASE.fit(knots.withStreaming());
        assertThat(streamed.predict(CASE.newPoints()).mean())
                .containsExactly(held.predict(CASE.newPoints()).mean(), within(1e-8));
        assertThat(streamed.logLikelihood()).isCloseTo(held.logLikelihood(), within(1e-6));
        assertThat(streamed.plan().notes()).anyMatch(note -> note.contains("streamed"));
    }

    @Test
    void theSampledErrorIsNearTheMeasuredOne() {
        var large = new Case(9000, 3, Kernel.matern(1.5, 0.5), 0.01, false, 4);
        Problem problem = Problem.of(
                large.covariance(), large.noise(), plain(Method.RPCHOLESKY).withRank(60));
        Factor factor = Planner.forSolves(problem).lowRank().factor();
        Mean sampled = FrobeniusError.sampled(
                problem.k(),
                factor,
                factor.unexplained(problem.diagonal(), problem.workers()),
                new SplittableRandom(1),
                problem.workers());
        double exact = FrobeniusError.exact(problem.k(), factor, problem.workers());
        assertThat(sampled.value()).isCloseTo(exact, within(4 * sampled.standardError()));
        assertThat(sampled.standardError()).isLessThan(0.05 * exact);
    }

    private static Options plain(Method method) {
        return Options.defaults().withMethod(method).withResidual(Residual.NONE);
    }
}
