package org.covsketch.residual;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import org.covsketch.Options;
import org.covsketch.kernel.Covariance;
import org.covsketch.kernel.Kernel;
import org.covsketch.krylov.CgRun;
import org.covsketch.krylov.ConjugateGradients;
import org.covsketch.lowrank.Factor;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.operator.Problem;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NoiselessNeighborsTest {
    private final SplittableRandom random = new SplittableRandom(1);

    @Test
    void withEveryEarlierRowAsANeighbourItIsTheInverse() {
        Problem problem = problem(Kernel.matern(1.5, 0.3), 60, 60);
        Matrix x = Dense.gaussian(60, 2, random);
        var neighbors = NoiselessNeighbors.of(problem, Scaffold.of(problem, 59)).orElseThrow();
        assertThat(neighbors.solve(problem.times(x), problem.workers()).data()).containsExactly(x.data(), within(1e-4));
    }

    @ParameterizedTest
    @ValueSource(ints = {3000, 1000})
    @Tag("slow")
    void amongDensePointsItHalvesTheIterationsEvenWithDuplicates(int distinct) {
        Problem problem = problem(Kernel.matern(1.5, 1), 3000, distinct);
        Scaffold scaffold = Scaffold.of(problem, 30);
        var noiseless = NoiselessNeighbors.of(problem, scaffold).orElseThrow();
        var noisy = new VecchiaFactor(problem, RowGroups.single(scaffold), Factor.empty(problem.size()));
        assertThat(iterations(problem, r -> noiseless.solve(r, problem.workers())))
                .isLessThanOrEqualTo(iterations(problem, r -> noisy.solve(r, problem.workers())) / 2);
    }

    @Test
    void aKernelTooSmoothForTheFirstShiftStillConverges() {
        Problem problem = problem(Kernel.se(0.1), 2000, 2000);
        var neighbors = NoiselessNeighbors.of(problem, Scaffold.of(problem, 30)).orElseThrow();
        assertThat(iterations(problem, r -> neighbors.solve(r, problem.workers())))
                .isLessThan(40);
    }

    private int iterations(Problem problem, UnaryOperator<Matrix> preconditioner) {
        Matrix b = Dense.gaussian(problem.size(), 1, random);
        CgRun run = ConjugateGradients.solve(problem::times, preconditioner, b, 1e-6, 100)
                .getFirst();
        assertThat(run.converged()).isTrue();
        return run.iterations();
    }

    /** Each row has its own noise. */
    private Problem problem(Kernel kernel, int n, int distinct) {
        double[][] points = new double[n][];
        Arrays.setAll(points, i -> i < distinct ? random.doubles(2).toArray() : points[i % distinct]);
        return Problem.of(
                Covariance.of(kernel, points), random.doubles(n, 0.01, 0.05).toArray(), Options.defaults());
    }
}
