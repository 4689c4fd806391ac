package org.covsketch.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.covsketch.Options;
import org.covsketch.Residual;
import org.covsketch.inverse.Inverse;
import org.covsketch.inverse.internal.Planner;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Cholesky;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.operator.Problem;
import org.covsketch.residual.Scaffold;
import org.covsketch.support.Workers;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds the residual neighbors to a dense construction of the same matrix, between FITC and the exact process. */
class NeighborResidualTest {
    private static final Workers WORKERS = Workers.common();

    @ParameterizedTest
    @CsvSource({"0, 7", "13, 7", "13, 30", "40, 61"})
    void isVecchiasApproximationOfWhatTheFactorMisses(int rank, int count) {
        var example = new Case(260, 3, Kernel.matern(1.5, 0.4), 0.01, true, 8);
        int n = example.n();
        Options options = Options.defaults()
                .withRank(rank)
                .withResidual(Residual.NEIGHBORS)
                .withNeighbors(count)
                .withoutRefinement()
                .withSeed(example.seed());
        Inverse inverse = example.inverse(options);
        Scaffold scaffold = Planner.forSolves(Problem.of(example.covariance(), example.noise(), options))
                .scaffold();
        Matrix r = Dense.addToDiagonal(example.noise(), Matrices.missed(example.covariance(), inverse));

        Matrix whitening = Matrix.zeros(n, n);
        for (int place = 0; place < n; place++) {
            int row = scaffold.order()[place];
            int[] neighbors = scaffold.neighbors()[row];
            assertThat(neighbors).hasSize(Math.min(place, count)).doesNotHaveDuplicates();
            assertThat(Arrays.stream(Arrays.copyOf(scaffold.order(), place)).boxed())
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

        assertThat(Dense.norm(Matrices.minus(inverse.toDense(), invert(p)))).isLessThan(1e-7);
        assertThat(Cholesky.factor(p, WORKERS)).isEqualTo(n);
        assertThat(inverse.logDet()).isCloseTo(Cholesky.logDet(p), within(1e-7));
    }

    private static Matrix invert(Matrix a) {
        Matrix lower = a.copy();
        assertThat(Cholesky.factor(lower, WORKERS)).isEqualTo(a.rows());
        return Dense.mirrorLower(Cholesky.invert(lower));
    }
}
