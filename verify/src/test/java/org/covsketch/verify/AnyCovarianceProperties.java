package org.covsketch.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.Assume;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.covsketch.KernelProduct;
import org.covsketch.Method;
import org.covsketch.NumericalException;
import org.covsketch.Options;
import org.covsketch.Residual;
import org.covsketch.gp.NystromFeatures;
import org.covsketch.inverse.Eigenpairs;
import org.covsketch.inverse.Estimate;
import org.covsketch.inverse.Inverse;
import org.covsketch.inverse.Svd;
import org.covsketch.kernel.Covariance;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.Tsqr;
import org.covsketch.matrix.internal.Cholesky;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Eigen;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.support.Workers;

/** Every way to give a covariance, and every call on its inverse, held to a dense reference. */
class AnyCovarianceProperties {
    private static final Workers WORKERS = Workers.common();

    enum Kind {
        FACTOR,
        SAMPLES,
        OPERATOR,
        WRAPPED,
        KERNEL
    }

    enum Way {
        DEFAULT(Options.defaults()),
        SKETCHED(Options.defaults()
                .withMethod(Method.SKETCH)
                .withResidual(Residual.NONE)
                .withRank(9)
                .withRefinement(1e-9)),
        NEIGHBORS(Options.defaults()
                .withRank(5)
                .withResidual(Residual.NEIGHBORS)
                .withProduct(KernelProduct.SINGLE)
                .withRefinement(1e-9));

        @SuppressWarnings("ImmutableEnumChecker") // Options are immutable.
        final Options options;

        Way(Options options) {
            this.options = options;
        }
    }

    record Given(Covariance k, Matrix dense) {
        static Given of(Kind kind, int n, long seed) {
            var random = new SplittableRandom(seed);
            Matrix b = Dense.gaussian(n, 2 + random.nextInt(12), random), dense = Gemm.gram(Form.NT, b, WORKERS);
            return switch (kind) {
                case FACTOR -> new Given(Covariance.ofFactor(b), dense);
                case SAMPLES ->
                    new Given(
                            Covariance.ofSamples(b.transpose()),
                            Dense.scale(
                                    1.0 / (b.columns() - 1), Gemm.congruence(centering(b.columns()), b.transpose())));
                case OPERATOR -> new Given(Covariance.ofOperator(n, x -> product(dense, x)), dense);
                case WRAPPED -> new Given(Covariance.wrap(dense), dense.copy());
                case KERNEL -> {
                    Covariance k = Covariance.of(Kernel.matern(0.5, 4), b.toRows());
                    yield new Given(k, Matrices.dense(k));
                }
            };
        }

        Given centered() {
            return new Given(k.centered(), Gemm.congruence(dense, centering(dense.rows())));
        }

        Matrix inverse(double[] noise) {
            Matrix c = dense.copy();
            IntStream.range(0, noise.length).forEach(i -> c.add(i, i, noise[i]));
            assertThat(Cholesky.factor(c, WORKERS)).isEqualTo(c.rows());
            return Dense.mirrorLower(Cholesky.invert(c));
        }
    }

    @Property(tries = 80, seed = "1")
    void productsSolvesRootsAndTracesAreThoseOfTheMatrix(
            @ForAll Kind kind,
            @ForAll Way way,
            @ForAll boolean centered,
            @ForAll @IntRange(min = 2, max = 200) int n,
            @ForAll long seed) {
        Assume.that(kind != Kind.OPERATOR || way != Way.NEIGHBORS);
        Given given = centered ? Given.of(kind, n, seed).centered() : Given.of(kind, n, seed),
                other = Given.of(Kind.values()[n % 5], n, seed + 1);
        var random = new SplittableRandom(seed);
        Matrix b = Dense.gaussian(n, 3, random);
        assertClose(given.k.times(b), product(given.dense, b), 1e-12);

        double[] even = Matrix.zeros(n, 1).fill(0.2).data(),
                uneven = random.doubles(n, 0.3, 1).toArray();
        Inverse first = Inverse.of(given.k, 0.5, way.options);
        for (Inverse inverse :
                List.of(first.withNoise(0.2), first.withNoise(0.2).withNoise(uneven))) {
            Matrix truth = given.inverse(even);
            even = uneven;
            assertClose(inverse.solve(b), product(truth, b), 1e-4);
            double[] white = inverse.whiten(b.column(0));
            assertThat(Dense.dot(white, inverse.whiten(b.column(1))))
                    .isCloseTo(Dense.dot(b, 0, product(truth, b), 1), within(1e-4 * Dense.dot(white, white)));
            assertClose(Matrix.wrap(inverse.correlate(white)), b.columnRange(0, 1), 1e-4);
            assertThat(inverse.trace(other.k).value())
                    .isCloseTo(Dense.dot(truth, other.dense), within(1e-4 * Dense.dot(truth, other.dense)));
            if (way == Way.DEFAULT) {
                assertClose(inverse.toDense(), truth, 1e-4);
                assertClose(Matrix.wrap(inverse.diagonal()), Matrix.wrap(Dense.diagonal(truth)), 1e-2);
                assertThat(Cholesky.factor(truth, WORKERS)).isEqualTo(n);
                assertThat(inverse.logDet())
                        .isCloseTo(
                                -Cholesky.logDet(truth),
                                within(1e-3
                                        + 4 * inverse.errors().logDetEstimate().standardError()));
            }

            Inverse p = inverse.approximation();
            double[] z = p.whiten(b.column(0));
            assertClose(p.solve(b), product(p.toDense(), b), 1e-9);
            assertThat(Dense.dot(z, z)).isCloseTo(p.quadraticForm(b.column(0)), within(1e-9 * Dense.dot(z, z)));
            assertClose(Matrix.wrap(p.correlate(z)), b.columnRange(0, 1), 1e-9);
        }
    }

    @Example
    void aLargeTraceIsEstimatedWithItsError() {
        Given c = Given.of(Kind.KERNEL, 700, 1), b = Given.of(Kind.KERNEL, 700, 2);
        Estimate trace = Inverse.of(c.k, 0.1, Way.NEIGHBORS.options).trace(b.k);
        assertThat(trace.standardError()).isStrictlyBetween(0.0, 0.01 * trace.value());
        assertThat(trace.value())
                .isCloseTo(
                        Dense.dot(c.inverse(Matrix.zeros(700, 1).fill(0.1).data()), b.dense),
                        within(4 * trace.standardError()));
    }

    @Property(tries = 40, seed = "2")
    void topEigenpairsAreTheLeadingOnes(
            @ForAll Kind kind,
            @ForAll @IntRange(min = 12, max = 500) int n,
            @ForAll @IntRange(min = 1, max = 12) int count,
            @ForAll long seed) {
        Given given = Given.of(kind, n, seed).centered();
        Eigenpairs pairs = Eigenpairs.top(given.k, count);
        Eigen all = Eigen.of(given.dense);
        assertThat(pairs.values())
                .containsExactly(Arrays.copyOf(all.values().column(0), count), within(1e-9 * all.value(0)));
        assertClose(
                product(given.dense, pairs.vectors()),
                Dense.scaleRows(pairs.values(), pairs.vectors().transpose()).transpose(),
                1e-6);
        assertClose(Gemm.gram(Form.TN, pairs.vectors(), WORKERS), Matrix.identity(count), 1e-12);
    }

    @Property(tries = 30, seed = "3")
    void singularTripletsAreTheLeadingOnes(
            @ForAll @IntRange(min = 8, max = 500) int rows,
            @ForAll @IntRange(min = 8, max = 500) int columns,
            @ForAll @IntRange(min = 1, max = 8) int count,
            @ForAll @IntRange(max = 40) int rank) {
        var random = new SplittableRandom(rank);
        Matrix a = product(Dense.gaussian(rows, rank, random), Dense.gaussian(rank, columns, random));
        Svd svd = Svd.top(a, count);
        double[] squares =
                Arrays.copyOf(Eigen.of(Gemm.gram(Form.TN, a, WORKERS)).values().column(0), count);
        assertThat(Arrays.stream(svd.values()).map(value -> value * value).toArray())
                .containsExactly(squares, within(1e-10 * squares[0]));
        assertClose(
                product(a, svd.right()),
                Dense.scaleRows(svd.values(), svd.left().transpose()).transpose(),
                1e-6);
        assertClose(
                Gemm.product(Form.TN, svd.left(), a, WORKERS),
                Dense.scaleRows(svd.values(), svd.right().transpose()),
                1e-6);
        for (Matrix vectors : List.of(svd.left(), svd.right())) {
            assertClose(Gemm.gram(Form.TN, vectors, WORKERS), Matrix.identity(count), 1e-12);
        }
    }

    @Property(tries = 20, seed = "4")
    void leastSquaresLeavesAResidualOrthogonalToTheColumns(
            @ForAll @IntRange(min = 30, max = 9000) int rows, @ForAll @IntRange(min = 2, max = 30) int columns) {
        var random = new SplittableRandom(rows);
        Matrix a = Dense.gaussian(rows, columns, random), b = Dense.gaussian(rows, 2, random);
        assertClose(
                Gemm.product(Form.TN, a, product(a, Tsqr.of(a).solve(b)), WORKERS),
                Gemm.product(Form.TN, a, b, WORKERS),
                1e-11);
        a.columnRange(1, 1).assign(a.columnRange(0, 1));
        assertThatExceptionOfType(NumericalException.class)
                .isThrownBy(() -> Tsqr.of(a).solve(b))
                .withMessageContaining("column 1");
    }

    @Property(tries = 15, seed = "5")
    void nystromFeaturesGiveTheKernelThroughTheirKnots(
            @ForAll @IntRange(min = 1, max = 30) int rank, @ForAll long seed) {
        var random = new SplittableRandom(seed);
        Kernel kernel = Kernel.matern(0.5, 2);
        Matrix others = Dense.gaussian(9, 3, random), cross = Matrix.zeros(rank, 9);
        var features = NystromFeatures.of(
                kernel,
                Dense.gaussian(60, 3, random).toRows(),
                Options.defaults().withRank(rank));
        kernel.fill(Matrix.ofRows(features.knots()), others, cross);
        Matrix core =
                new Given(null, Matrices.dense(Covariance.of(kernel, features.knots()))).inverse(new double[rank]);
        assertClose(Gemm.gram(Form.NT, features.map(others.toRows()), WORKERS), Gemm.congruence(core, cross), 1e-10);
    }

    private static Matrix centering(int n) {
        return Dense.addToDiagonal(1, Matrix.zeros(n, n).fill(-1.0 / n));
    }

    private static Matrix product(Matrix a, Matrix b) {
        return Gemm.product(Form.NN, a, b, WORKERS);
    }

    private static void assertClose(Matrix actual, Matrix expected, double tolerance) {
        assertThat(Dense.norm(Matrices.minus(actual, expected))).isLessThanOrEqualTo(tolerance * Dense.norm(expected));
    }
}
