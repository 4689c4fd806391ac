package org.covsketch.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.covsketch.AccuracyException;
import org.covsketch.Method;
import org.covsketch.Residual;
import org.covsketch.inverse.Eigenpairs;
import org.covsketch.inverse.Estimate;
import org.covsketch.inverse.Inverse;
import org.covsketch.inverse.Solution;
import org.covsketch.kernel.Covariance;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.Products;
import org.covsketch.matrix.internal.Cholesky;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Eigen;
import org.covsketch.support.Workers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What every method promises with every residual, checked against dense matrices. */
@ParameterizedClass
@MethodSource("org.covsketch.verify.Solvers#all")
record InverseContractTest(Solvers.Choice choice) {
    private static final Case CASE = new Case(283, 2, Kernel.matern(2.5, 0.3), 0.02, true, 5);
    private static final Matrix C = Dense.addToDiagonal(CASE.noise(), Matrices.dense(CASE.covariance()));
    private static final Products PRODUCTS = Products.parallel();

    @Test
    void refinementSolvesTheTrueSystem() {
        double[][] sides = Case.uniform(6, CASE.n(), 1);
        sides[1] = new double[CASE.n()];
        sides[2] = CASE.targets();
        Solution[] solutions =
                CASE.inverse(choice.atRank(40).withRefinement(1e-9)).solve(sides);
        for (int j = 0; j < sides.length; j++) {
            Matrix b = Matrix.wrap(sides[j]);
            double residual = Dense.norm(Matrices.minus(b, PRODUCTS.multiply(C, Matrix.wrap(solutions[j].values()))));
            assertThat(solutions[j].converged()).isTrue();
            assertThat(solutions[j].toString()).contains(solutions[j].iterations() + " iterations");
            assertThat(residual).isLessThanOrEqualTo(1e-9 * Dense.norm(b));
            assertThat(solutions[j].relativeResidual().orElseThrow() * Dense.norm(b))
                    .isCloseTo(residual, within(1e-11));
        }
    }

    @Test
    void itsPartsDescribeOneMatrix() {
        Inverse inverse = CASE.inverse(choice.atRank(40).withoutRefinement());
        Matrix dense = inverse.toDense(), y = Matrix.wrap(CASE.targets()), x = PRODUCTS.multiply(dense, y);
        assertThat(inverse.solve(CASE.targets()).values()).containsExactly(x.column(0), within(1e-7));
        assertThat(inverse.diagonal()).containsExactly(Dense.diagonal(dense), within(1e-7));
        assertThat(inverse.quadraticForm(CASE.targets())).isCloseTo(Dense.dot(x, y), within(1e-6));
        assertThat(Cholesky.factor(dense, Workers.SERIAL)).isEqualTo(CASE.n());
        // The SDD residual's log-determinant is an estimate.
        assertThat(inverse.logDet())
                .isCloseTo(-Cholesky.logDet(dense), within(choice.residual() == Residual.SDD ? 0.5 : 1e-7));
    }

    @Test
    void theFactorStaysBelowKAndItsErrorIsReported() {
        Inverse inverse = CASE.inverse(choice.atRank(40));
        Matrix missed = Matrices.missed(CASE.covariance(), inverse);
        assertThat(Eigen.of(missed).value(CASE.n() - 1)).isGreaterThan(-1e-10);
        assertThat(inverse.errors().frobenius().value()).isCloseTo(Dense.norm(missed), within(1e-9));
        assertThat(inverse.plan().rank()).isEqualTo(choice.method() == Method.EXACT ? CASE.n() : 40);
    }

    @Test
    void eigenpairsAreThoseOfTheFactor() {
        Inverse inverse = CASE.inverse(choice.atRank(150));
        Eigenpairs pairs = inverse.eigenpairs();
        Matrix vectors = pairs.vectors(), u = inverse.factorRows(0, CASE.n());
        Matrix rebuilt = PRODUCTS.multiply(vectors, Dense.scaleRows(pairs.values(), vectors.transpose()));
        assertThat(Dense.norm(Matrices.minus(rebuilt, PRODUCTS.multiplyTranspose(u, u))))
                .isLessThan(1e-10);
        assertThat(Dense.norm(Matrices.minus(PRODUCTS.gram(vectors), Matrix.identity(vectors.columns()))))
                .isLessThan(1e-12);
    }

    @ParameterizedTest
    @CsvSource({"0.5, 1e-6, false", "0.5, 1e-6, true", "1.5, 1e-9, false", "2.5, 0.02, true", "Infinity, 1e-3, false"})
    void theConditionNumberIsThatOfTheTrueMatrixHoweverLowTheRank(double nu, double noise, boolean duplicates) {
        var problem = new Case(200, 2, Kernel.matern(nu, 0.3), noise, duplicates, 3);
        Eigen truth = Eigen.of(Dense.addToDiagonal(noise, Matrices.dense(problem.covariance())));
        Inverse inverse = problem.inverse(choice.atRank(20));
        assertThat(inverse.isConditionOfApproximation()).isFalse();
        assertThat(inverse.condition()).isCloseTo(truth.value(0) / truth.value(199), withinPercentage(2));
    }

    @Test
    void refinementThatGivesUpIsNoWorseThanZeroAndNeverWorsensWithMoreIterations() {
        var problem = new Case(300, 2, Kernel.matern(0.5, 0.3), 1e-8, false, 3);
        double previous = 1;
        for (int most : new int[] {1, 2, 5, 20}) {
            Inverse inverse =
                    problem.inverse(choice.atRank(20).withRefinement(1e-30).withMaxIterations(most));
            Solution best = catchThrowableOfType(AccuracyException.class, () -> inverse.solve(problem.targets()))
                    .best(Solution.class);
            double residual = inverse.errors()
                    .relativeResidual(problem.targets(), best.values())
                    .value();
            assertThat(residual)
                    .isLessThanOrEqualTo(previous + 1e-11)
                    .isCloseTo(best.relativeResidual().orElseThrow(), within(1e-11));
            previous = residual;
        }
    }

    @Test
    void theLanczosEstimateIsNearTheLogDeterminant() {
        Estimate estimate = CASE.inverse(choice.atRank(15)).errors().logDetEstimate();
        double truth =
                Arrays.stream(Eigen.of(C).values().column(0)).map(Math::log).sum();
        assertThat(estimate.value()).isCloseTo(truth, within(4 * estimate.standardError() + 1e-7));
        assertThat(estimate.standardError()).isLessThan(8);
    }

    @Test
    void noiseMayDifferByRow() {
        double[] noise = new SplittableRandom(2).doubles(CASE.n(), 0.01, 1).toArray();
        Matrix c = Matrices.dense(CASE.covariance());
        IntStream.range(0, CASE.n()).forEach(i -> c.add(i, i, noise[i]));
        Inverse inverse =
                Inverse.of(CASE.covariance(), noise, choice.atRank(CASE.n()).withoutRefinement());
        assertThat(Dense.norm(Matrices.minus(PRODUCTS.multiply(c, inverse.toDense()), Matrix.identity(CASE.n()))))
                .isLessThan(1e-6);
    }

    @Test
    void aMatrixOrAFunctionServesAsWellAsAKernel() {
        Matrix k = Matrices.dense(CASE.covariance());
        double[] expected = CASE.inverse(Solvers.EXACT).solve(CASE.targets()).values();
        for (Covariance covariance : List.of(Covariance.of(k), Covariance.ofEntries(CASE.n(), k::get))) {
            Inverse inverse =
                    Inverse.of(covariance, CASE.noise(), choice.atRank(30).withRefinement(1e-10));
            assertThat(inverse.solve(CASE.targets()).values()).containsExactly(expected, within(1e-6));
        }
    }

    @Test
    void anIndefiniteMatrixIsRefusedWithTheEvidence() {
        Covariance indefinite = Covariance.ofEntries(60, (i, j) -> i == j ? 1 : (i + j) % 2 == 0 ? -0.9 : 0.9);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Inverse.of(indefinite, 0.01, choice.atRank(60)))
                .withMessageContaining("indefinite");
    }

    @Test
    void anEntryThatIsNotFiniteIsRefused() {
        Covariance broken = Covariance.ofEntries(90, (i, j) -> i == j ? 1 : i + j == 1 ? Double.NaN : 0);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Inverse.of(broken, 0.01, choice.atRank(90)))
                .withMessageContaining("finite");
    }

    @Test
    void anUnreachableResidualThrowsWithTheBestSolution() {
        Inverse inverse = CASE.inverse(choice.atRank(40).withRefinement(1e-30));
        AccuracyException failure = catchThrowableOfType(AccuracyException.class, () -> inverse.solve(CASE.targets()));
        assertThat(failure).hasMessageContaining("stagnated");
        assertThat(failure.best(Solution.class).converged()).isFalse();
        assertThat(failure.best(Solution.class).relativeResidual().orElseThrow())
                .isLessThan(1e-12);
    }
}
