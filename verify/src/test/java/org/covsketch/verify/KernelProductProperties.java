package org.covsketch.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.ForkJoinPool;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.covsketch.KernelProduct;
import org.covsketch.Options;
import org.covsketch.Residual;
import org.covsketch.inverse.Inverse;
import org.covsketch.inverse.Solution;
import org.covsketch.kernel.Covariance;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Cholesky;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.operator.HeldMemory;
import org.covsketch.operator.HeldOperator;
import org.covsketch.operator.Problem;
import org.covsketch.support.Workers;

/** Every way to apply K, held to a dense solve. */
class KernelProductProperties {
    private static final long TILE_BYTES = 4 * 256 * 256;

    @Provide
    Arbitrary<Case> cases() {
        return Case.any(800, 1e-10, 1e-4, 0.1);
    }

    @Property(tries = 60, seed = "1")
    void solutionResidualAndBoundsAgreeWithADenseSolve(
            @ForAll("cases") Case problem,
            @ForAll KernelProduct product,
            @ForAll boolean unixTimes,
            @ForAll boolean capped) {
        Assume.that(product != KernelProduct.MULTIPOLE || problem.inputs() <= 3);
        double[][] points = problem.points();
        if (unixTimes && problem.kernel().isStationary()) {
            points = Arrays.stream(points)
                    .map(x -> Arrays.stream(x).map(value -> value + 1.7e9).toArray())
                    .toArray(double[][]::new);
        }
        Covariance k = Covariance.of(problem.kernel(), points);
        Matrix c = Dense.addToDiagonal(problem.noise(), Matrices.dense(k)),
                lower = c.copy(),
                b = Matrix.wrap(problem.targets());
        assertThat(Cholesky.factor(lower, Workers.SERIAL)).isEqualTo(problem.n());
        Matrix truth = Cholesky.solve(lower, b.copy(), Workers.SERIAL);
        // No solver can go below the rounding of its own product.
        double rounding = 1e-15 * Dense.norm(c) * Dense.norm(truth) / Dense.norm(b),
                tolerance = Math.min(0.1, 1e-9 + 10 * rounding);

        Options options = Options.defaults()
                .withResidual(Residual.NEIGHBORS)
                .withProduct(product)
                .withRefinement(tolerance);
        Inverse inverse = Inverse.of(k, problem.noise(), capped ? options.withHeldMemory(2 * TILE_BYTES + 5) : options);
        Solution solution = inverse.solve(problem.targets());

        Matrix x = Matrix.wrap(solution.values()),
                residual = Matrices.minus(b, Gemm.product(Form.NN, c, x, Workers.SERIAL));
        assertThat(Dense.norm(residual) / Dense.norm(b))
                .isLessThanOrEqualTo(tolerance + rounding)
                .isCloseTo(solution.relativeResidual().orElseThrow(), within(rounding));
        assertThat(Dense.norm(Matrices.minus(x, truth)))
                .isLessThanOrEqualTo((tolerance + 2 * rounding) * Dense.norm(b) / problem.noise());
        assertThat(inverse.errors().logDet().contains(Cholesky.logDet(lower))).isTrue();
        assertThat(inverse.errors()
                        .quadraticForm(problem.targets(), solution.values())
                        .contains(Dense.dot(b, truth)))
                .isTrue();
        assertThat(HeldMemory.inUse()).isZero();
    }

    @Property(tries = 25, seed = "2")
    void theHeldProductIsAccurateAndDependsOnNeitherMemoryNorThreads(
            @ForAll("cases") Case problem, @ForAll boolean hugeUnits) {
        Covariance k = Covariance.of(problem.kernel().times(hugeUnits ? 1e60 : 1e-60), problem.points());
        Matrix x = Dense.scale(1e50, Dense.gaussian(problem.n(), 3, new SplittableRandom(problem.seed())));
        x.columnRange(1, 1).fill(0);
        Matrix truth = Gemm.product(Form.NN, Matrices.dense(k), x, Workers.SERIAL), first = null;
        for (int tiles : new int[] {99, 2, 0}) {
            try (var pool = new ForkJoinPool(1 + tiles % 4);
                    var held = new HeldOperator(Problem.of(
                            k,
                            1,
                            Options.defaults()
                                    .withHeldMemory(tiles * TILE_BYTES)
                                    .withPool(pool)))) {
                assertThat(HeldMemory.inUse()).isBetween(Math.min(1, tiles) * TILE_BYTES, tiles * TILE_BYTES);
                first = first == null ? held.times(x) : first;
                assertThat(held.times(x).toRows()).isEqualTo(first.toRows());
                assertThat(Dense.norm(Matrices.minus(first, truth)))
                        .isLessThan(4 * held.error() * Dense.norm(Matrices.dense(k)) * Dense.norm(x));
            }
        }
    }
}
