package org.covsketch.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.covsketch.Options;
import org.covsketch.Residual;
import org.covsketch.gp.GaussianProcess;
import org.covsketch.inverse.ErrorBounds;
import org.covsketch.inverse.Estimate;
import org.covsketch.inverse.Inverse;
import org.covsketch.inverse.internal.Planner;
import org.covsketch.inverse.internal.Sweep;
import org.covsketch.inverse.internal.WoodburySolver;
import org.covsketch.kernel.Covariance;
import org.covsketch.kernel.Kernel;
import org.covsketch.krylov.CgRun;
import org.covsketch.krylov.ConjugateGradients;
import org.covsketch.lowrank.Factor;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Cholesky;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.operator.Problem;
import org.covsketch.residual.DenseGroups;
import org.covsketch.residual.ResidualInverse;
import org.covsketch.residual.RowGroups;
import org.covsketch.residual.Scaffold;
import org.covsketch.residual.VecchiaFactor;
import org.covsketch.support.Workers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Holds the residual neighbors to a dense construction of the same matrix, between FITC and the exact process. */
class VecchiaFactorTest {
    private static final Workers WORKERS = Workers.common();

    @ParameterizedTest
    @CsvSource({
        "0, 7, false",
        "13, 7, false",
        "13, 30, false",
        "40, 61, false",
        "0, 7, true",
        "13, 12, true",
        "13, 150, true",
        "13, 200, false"
    })
    void isVecchiasApproximationOfWhatTheFactorMisses(int rank, int count, boolean shared) {
        var example = new Case(260, 3, Kernel.matern(1.5, 0.4), 0.01, true, 8);
        int n = example.n();
        Options options = Options.defaults()
                .withRank(rank)
                .withResidual(Residual.NEIGHBORS)
                .withNeighbors(count)
                .withSeed(example.seed());
        Inverse inverse = example.inverse(options);
        Problem problem = Problem.of(example.covariance(), example.noise(), options);
        RowGroups groups = shared ? DenseGroups.of(problem, count) : RowGroups.single(Scaffold.of(problem, count));
        int[][] conditions = new int[n][];
        for (RowGroups.Group group : groups.groups()) {
            IntStream.range(group.firstOwn(), group.members().length)
                    .forEach(p -> conditions[group.members()[p]] = Arrays.copyOf(group.members(), p));
        }
        assertThat(groups.groups()).hasSize(shared ? 5 : n);
        WoodburySolver solver = Sweep.neighbors(
                        problem, Planner.forSolves(problem).lowRank().factor(), groups, Matrix.zeros(n, 0))
                .solver();
        Matrix r = Dense.addToDiagonal(example.noise(), Matrices.missed(example.covariance(), inverse));

        Matrix whitening = Matrix.zeros(n, n);
        for (int place = 0; place < n; place++) {
            int row = groups.order()[place];
            int[] neighbors = conditions[row];
            assertThat(neighbors)
                    .doesNotHaveDuplicates()
                    .hasSize(Math.min(place, count + (shared ? place % DenseGroups.SIZE : 0)));
            assertThat(Arrays.stream(Arrays.copyOf(groups.order(), place)).boxed())
                    .containsAll(Arrays.stream(neighbors).boxed().toList());
            int[] all = IntStream.concat(Arrays.stream(neighbors), IntStream.of(row))
                    .toArray();
            // The last column of a block's inverse holds the last row's regression on the others.
            double[] last = invert(Dense.selectColumns(r.selectRows(all), all)).column(neighbors.length);
            for (int p = 0; p < all.length; p++) {
                whitening.set(row, all[p], last[p] / Math.sqrt(last[neighbors.length]));
            }
        }
        Matrix p = invert(Gemm.gram(Form.TN, whitening, WORKERS));
        Dense.add(1, Gemm.gram(Form.NT, inverse.factorRows(0, n), WORKERS), p);

        Matrix solved = shared ? solver.solve(Matrix.identity(n)) : inverse.toDense();
        assertThat(Dense.norm(Matrices.minus(solved, invert(p)))).isLessThan(1e-7);
        assertThat(solver.inverseDiagonal()).containsExactly(Dense.diagonal(solved), within(1e-7));
        Matrix root = ((ResidualInverse.Factored) solver.residual()).colour(Matrix.identity(n));
        assertThat(Dense.norm(Matrices.minus(Gemm.product(Form.NN, whitening, root, WORKERS), Matrix.identity(n))))
                .isLessThan(1e-7);
        assertThat(Cholesky.factor(p, WORKERS)).isEqualTo(n);
        assertThat(solver.logDet()).isCloseTo(Cholesky.logDet(p), within(1e-7));
    }

    @ParameterizedTest
    @EnumSource(names = {"NONE", "DIAGONAL", "NEIGHBORS"})
    void neighborsMakeTheLogDeterminantSharpWhateverTheResidual(Residual residual) {
        var example = new Case(1500, 3, Kernel.matern(0.5, 0.4), 0.01, true, 8);
        double truth = example.inverse(Solvers.EXACT).logDet();
        ErrorBounds errors = example.inverse(Options.defaults().withRank(20).withResidual(residual))
                .errors();
        assertThat(errors.logDet().lower()).isLessThan(truth - 1000);
        assertThat(errors.logDet().upper()).isBetween(truth, truth + 5);
        Estimate estimate = errors.logDetEstimate();
        assertThat(estimate.standardError()).isLessThan(example.n() / 1000.0);
        assertThat(estimate.value()).isCloseTo(truth, within(4 * estimate.standardError()));
    }

    @Test
    void aRefinedFitEstimatesTheExactLikelihood() {
        var example = new Case(1500, 4, Kernel.matern(1.5, 0.6), 0.01, true, 8);
        double truth = example.fit(Solvers.EXACT).logLikelihood();
        GaussianProcess fit = example.fit(Options.defaults().withRank(20).withRefinement(1e-8));
        Estimate estimate = fit.logLikelihoodEstimate().orElseThrow();
        assertThat(estimate.standardError()).isLessThan(example.n() / 1000.0);
        assertThat(estimate.value()).isCloseTo(truth, within(4 * estimate.standardError()));
        assertThat(fit.logLikelihoodBounds().orElseThrow().lower()).isBetween(truth - 20, truth);
    }

    /** Rounding outweighs the smallest noise, so the blocked factorisation fails on copies, and the loops take over. */
    @ParameterizedTest
    @CsvSource({
        "128, 1e-10, true",
        "448, 1e-10, true",
        "960, 0.01, true",
        "192, 1e-10, false",
        "448, 0.01, false",
        "192, 1e-17, true"
    })
    void groupsOfEverySizePreconditionClustersAndCopies(int count, double noise, boolean hasPoints) {
        var random = new SplittableRandom(count);
        double[][] points = new double[1500][];
        for (int i = 0; i < points.length; i++) {
            double spread = i % 3 == 0 ? 1e-3 : 1, centre = 1.7e9 + i % 3;
            points[i] = i % 7 == 6
                    ? points[i - 5]
                    : random.doubles(4).map(u -> centre + spread * u).toArray();
        }
        Covariance k = Covariance.of(Kernel.matern(0.5, 0.7), points);
        Matrix c = Dense.addToDiagonal(noise, Matrices.dense(k));
        Problem problem = Problem.of(hasPoints ? k : Covariance.of(Matrices.dense(k)), noise, Options.defaults());
        RowGroups groups = DenseGroups.of(problem, count);
        var factor = new VecchiaFactor(problem, groups, Factor.empty(points.length));
        assertThat(groups.order()).hasSize(points.length).doesNotHaveDuplicates();
        assertThat(factor.logDet()).isFinite();
        if (noise > 1e-15) {
            Matrix b = Gemm.product(Form.NN, c, Dense.gaussian(points.length, 16, random), WORKERS);
            assertThat(ConjugateGradients.solve(
                            x -> Gemm.product(Form.NN, c, x, WORKERS), r -> factor.solve(r, WORKERS), b, 1e-8, 25))
                    .allMatch(CgRun::converged);
            assertThat(Cholesky.factor(c, WORKERS)).isEqualTo(points.length);
            assertThat(VecchiaFactor.logDetBound(problem, groups))
                    .isBetween(Cholesky.logDet(c) - 0.01, Cholesky.logDet(c) + 3);
        }
    }

    private static Matrix invert(Matrix a) {
        Matrix lower = a.copy();
        assertThat(Cholesky.factor(lower, WORKERS)).isEqualTo(a.rows());
        return Dense.mirrorLower(Cholesky.invert(lower));
    }
}
