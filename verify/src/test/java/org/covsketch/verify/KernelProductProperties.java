package org.covsketch.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Assume;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.GenerationMode;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.covsketch.KernelProduct;
import org.covsketch.Options;
import org.covsketch.Residual;
import org.covsketch.inverse.Inverse;
import org.covsketch.inverse.Solution;
import org.covsketch.kernel.Covariance;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Cholesky;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.operator.HeldMemory;
import org.covsketch.operator.Problem;
import org.covsketch.operator.SingleOperator;
import org.covsketch.support.Workers;

/** Every way to apply K, held to a dense solve. */
class KernelProductProperties {
    private static final long TILE_BYTES = 4 * 512 * 64;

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
                    var held = new SingleOperator(
                            Problem.of(
                                    k,
                                    1,
                                    Options.defaults()
                                            .withHeldMemory(tiles * TILE_BYTES)
                                            .withPool(pool)),
                            true)) {
                assertThat(HeldMemory.inUse()).isBetween(Math.min(1, tiles) * TILE_BYTES, tiles * TILE_BYTES);
                first = first == null ? held.times(x) : first;
                assertThat(held.times(x).toRows()).isEqualTo(first.toRows());
                assertThat(Dense.norm(Matrices.minus(first, truth)))
                        .isLessThan(4 * held.error() * Dense.norm(Matrices.dense(k)) * Dense.norm(x));
            }
        }
    }

    @Provide
    Arbitrary<String> kernels() {
        return Arbitraries.of(
                "se(length=[0.3, 2, 1])",
                "2 * (matern(nu=0.5, length=0.2) + 3 * matern(nu=2.5, length=2, inputs=[2])) + linear(offset=1) + 4",
                "matern(nu=1.5, length=[0.5, 0.1], angle=0.6, inputs=[2, 1])",
                "matern(nu=1.5, length=[0.5, 0.3, 2], categories=[3])",
                "matern(nu=0.5, length=30, sphere=[1, 2], inputs=[1, 2]) + rq(length=1, alpha=2)",
                "se(length=0.4) + periodic(length=1, period=0.3, inputs=[1]) * matern(nu=0.8, length=1)",
                "linear(offset=0.5)",
                "se(length=1e-30)");
    }

    @Property(generation = GenerationMode.EXHAUSTIVE)
    void everyKindOfTermHasItsSinglePrecisionProduct(@ForAll("kernels") String kernel) {
        var random = new SplittableRandom(3);
        double[][] points = Stream.generate(
                        () -> new double[] {random.nextDouble(), random.nextDouble(), random.nextInt(5)})
                .limit(1100)
                .toArray(double[][]::new);
        assertSingleProduct(Covariance.of(Kernel.parse(kernel), points), 1e-6);
    }

    /** Rounded about one centre, these times would be 4% of a length out. */
    @Example
    void aLongSeriesKeepsItsDigits() {
        var random = new SplittableRandom(4);
        double[][] times = IntStream.range(0, 4096)
                .mapToObj(i -> new double[] {1.7e9 + i % 8 * 1e7 + 900 * random.nextDouble()})
                .toArray(double[][]::new);
        assertSingleProduct(Covariance.of(Kernel.matern(1.5, 100), times), 1e-6);
    }

    private static void assertSingleProduct(Covariance k, double tolerance) {
        Matrix x = Dense.gaussian(k.size(), 3, new SplittableRandom(5)),
                truth = Gemm.product(Form.NN, Matrices.dense(k), x, Workers.SERIAL);
        try (var single = new SingleOperator(Problem.of(k, 1, Options.defaults()), false)) {
            assertThat(HeldMemory.inUse()).isZero();
            assertThat(Dense.norm(Matrices.minus(single.times(x), truth))).isLessThan(tolerance * Dense.norm(truth));
        }
    }
}
