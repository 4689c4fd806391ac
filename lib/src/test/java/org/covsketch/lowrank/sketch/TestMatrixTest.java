package org.covsketch.lowrank.sketch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.covsketch.support.Workers.SERIAL;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.covsketch.Sketch;
import org.covsketch.kernel.Covariance;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.simd.ArrayLoops;
import org.covsketch.support.Workers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class TestMatrixTest {
    /** Single and many blocks, a last block of one row, no power of two between r and n, and the identity. */
    static Stream<Arguments> shapes() {
        int[][] shapes = {
            {1, 1}, {2, 1}, {3, 2}, {7, 5}, {13, 3}, {20, 25}, {64, 63}, {65, 64}, {101, 99}, {300, 17}, {1061, 33}
        };
        return Stream.of(Sketch.values())
                .flatMap(kind -> Stream.of(shapes).map(shape -> Arguments.of(kind, shape[0], shape[1])));
    }

    @ParameterizedTest
    @MethodSource("shapes")
    void everyProductUsesTheSameMatrix(Sketch kind, int n, int r) {
        TestMatrix omega = TestMatrix.draw(kind, n, r, 5);
        assertThat(omega.rows()).isEqualTo(n);
        assertThat(omega.columns()).isEqualTo(Math.min(n, r));
        Matrix explicit = explicit(omega);
        Stored k = smooth(n, 3.0 / n);
        Matrix expected = Gemm.product(Form.NN, k.entries(), explicit, SERIAL);
        assertEqual(omega.sketch(k, SERIAL), expected);

        int first = n / 3, count = Math.min(n - first, 61);
        assertEqual(
                omega.sketchRows(count, (row, column, tile) -> k.fill(first + row, column, tile), SERIAL),
                expected.rowRange(first, count));

        Matrix x = random(n + 2, 19).rowRange(1, n),
                c = random(omega.columns() + 2, 19).rowRange(1, omega.columns());
        assertEqual(omega.transposeTimes(x, SERIAL), Gemm.product(Form.TN, explicit, x, SERIAL));
        assertEqual(omega.times(c, SERIAL), Gemm.product(Form.NN, explicit, c, SERIAL));
    }

    @ParameterizedTest
    @EnumSource(names = {"HADAMARD", "COSINE", "HARTLEY", "FOURIER"})
    void structuredColumnsAreNearlyOrthonormal(Sketch kind) {
        for (int n = 2; n <= 70; n++) {
            for (int r : new int[] {n / 2, n - 1}) {
                // No combination of the columns is short: the least eigenvalue of ΩᵀΩ is above 1/2.
                Matrix explicit = explicit(TestMatrix.draw(kind, n, r, n));
                Matrix shifted = Gemm.gram(Form.TN, explicit, SERIAL);
                for (int j = 0; j < r; j++) {
                    assertThat(shifted.get(j, j)).isBetween(0.5, 2.0);
                    shifted.add(j, j, -0.5);
                }
                for (int j = 0; j < r; j++) {
                    assertThat(shifted.get(j, j))
                            .as("pivot %d of %d × %d", j, n, r)
                            .isPositive();
                    eliminate(shifted, j);
                }
            }
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"GAUSSIAN", "RADEMACHER", "SPHERE"})
    void denseColumnsHaveTheirLaw(Sketch kind) {
        int n = 20_000;
        double[] column = explicit(TestMatrix.draw(kind, n, 2, 1)).column(1);
        assertThat(moment(column, 1)).isCloseTo(0, within(0.03));
        assertThat(moment(column, 2)).isCloseTo(1, within(kind == Sketch.GAUSSIAN ? 0.04 : 1e-12));
        assertThat(moment(column, 4)).isCloseTo(kind == Sketch.RADEMACHER ? 1 : 3, within(0.25));
    }

    /** Table 1 of Banerjee, Dunson and Tokdar, where a Gaussian sketch's one-pass error at rank 100 is about 22.2. */
    @ParameterizedTest
    @EnumSource
    void sortedSmoothDataIsSketchedAsWellAsByNormalEntries(Sketch kind) {
        Stored k = smooth(1000, 0.1);
        double[] errors = IntStream.range(0, 7)
                .mapToDouble(seed -> nystromError(k, TestMatrix.draw(kind, 1000, 100, seed)))
                .sorted()
                .toArray();
        assertThat(errors[3]).isBetween(20.5, 23.5);
    }

    @ParameterizedTest
    @EnumSource
    void threadsChangeNothing(Sketch kind) {
        Stored k = smooth(2100, 0.01);
        Matrix x = random(2100, 40);
        TestMatrix one = TestMatrix.draw(kind, 2100, 21, 9), many = TestMatrix.draw(kind, 2100, 21, 9);
        try (var pool = new ForkJoinPool(3)) {
            Workers three = Workers.on(pool);
            assertThat(many.sketch(k, three).data())
                    .isEqualTo(one.sketch(k, SERIAL).data());
            assertThat(many.transposeTimes(x, three).data())
                    .isEqualTo(one.transposeTimes(x, SERIAL).data());
        }
    }

    @Test
    void longBlocksReadOnlyOneTriangle() {
        int n = 2100, block = 1024;
        Stored k = smooth(n, 0.01);
        TestMatrix omega = TestMatrix.draw(Sketch.COSINE, n, 600, 2);
        Matrix sketch = omega.sketch(k, Workers.common());
        assertThat(k.reads().sum()).isLessThanOrEqualTo((long) n * (n + block) / 2);
        assertEqual(sketch, omega.sketchRows(n, k::fill, SERIAL));
    }

    /** Saved models store only the kind, the shape and the seed, so these sums may never change. */
    @ParameterizedTest
    @CsvSource({
        "HADAMARD, 2.241418221496, 2.534535925230",
        "COSINE, 3.421487726294, -1.691481714778",
        "HARTLEY, 1.247826771814, 2.534535925230",
        "FOURIER, -1.867523610019, -6.245377539741",
        "GAUSSIAN, -0.512722259385, -2.074821354183",
        "RADEMACHER, -1.474975814625, -4.497413502580",
        "SPHERE, -0.527784049112, -2.188834951016"
    })
    void theDrawsAreFixedForEver(Sketch kind, double manyBlocks, double oneOddBlock) {
        assertThat(fingerprint(TestMatrix.draw(kind, 1300, 10, 42))).isCloseTo(manyBlocks, within(1e-10));
        assertThat(fingerprint(TestMatrix.draw(kind, 45, 40, 42))).isCloseTo(oneOddBlock, within(1e-10));
    }

    @Test
    void mismatchedShapesAreNamed() {
        TestMatrix omega = TestMatrix.draw(Sketch.HADAMARD, 10, 4, 0);
        Matrix wrong = Matrix.zeros(5, 1);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> omega.sketch(smooth(5, 1), SERIAL))
                .withMessageContaining("k has 5");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> omega.transposeTimes(wrong, SERIAL))
                .withMessageContaining("x has 5");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> omega.times(wrong, SERIAL))
                .withMessageContaining("c has 5");
    }

    private static double fingerprint(TestMatrix omega) {
        double[] entries = explicit(omega).data();
        return IntStream.range(0, entries.length)
                .mapToDouble(i -> entries[i] * Math.sin(i + 1.0))
                .sum();
    }

    /** Returns ‖K − Y(ΩᵀY)⁻¹Yᵀ‖_F, factoring ΩᵀY by elimination on the columns of [ΩᵀY; Y]. */
    private static double nystromError(Stored k, TestMatrix omega) {
        int n = omega.rows(), r = omega.columns();
        Matrix stack = Matrix.zeros(r + n, r), y = stack.rowRange(r, n).assign(omega.sketch(k, SERIAL));
        stack.rowRange(0, r).assign(omega.transposeTimes(y, SERIAL));
        for (int j = 0; j < r; j++) {
            eliminate(stack, j);
        }
        Matrix residual = k.entries().copy();
        Gemm.multiply(Form.NT, -1, y, y, 1, residual, SERIAL);
        return Math.sqrt(ArrayLoops.INSTANCE.dot(residual.data(), 0, residual.data(), 0, n * n));
    }

    /** One step of Cholesky's method. */
    private static void eliminate(Matrix a, int j) {
        double[] data = a.data();
        ArrayLoops.INSTANCE.scale(1 / Math.sqrt(a.get(j, j)), data, a.index(0, j), data, a.index(0, j), a.rows());
        for (int later = j + 1; later < a.columns(); later++) {
            ArrayLoops.INSTANCE.axpy(-a.get(later, j), data, a.index(0, j), data, a.index(0, later), a.rows());
        }
    }

    private static double moment(double[] column, int power) {
        return Arrays.stream(column)
                        .map(v -> Math.pow(v * Math.sqrt(column.length), power))
                        .sum()
                / column.length;
    }

    private static Matrix explicit(TestMatrix omega) {
        return omega.times(Matrix.identity(omega.columns()), SERIAL);
    }

    private static Matrix random(int rows, int columns) {
        return Matrix.wrap(
                new SplittableRandom(rows).doubles((long) rows * columns, -1, 1).toArray(), rows, columns);
    }

    private static void assertEqual(Matrix actual, Matrix expected) {
        assertThat(actual).hasToString(expected.toString());
        double[] a = actual.copy().data(), b = expected.copy().data();
        assertThat(IntStream.range(0, a.length)
                        .mapToDouble(i -> Math.abs(a[i] - b[i]))
                        .max()
                        .orElseThrow())
                .isLessThan(1e-12);
    }

    /** Returns exp(−(x − y)²) on evenly spaced points. */
    private static Stored smooth(int n, double spacing) {
        double[] byLag = IntStream.range(1 - n, n)
                .mapToDouble(lag -> Math.exp(-Math.pow(lag * spacing, 2)))
                .toArray();
        Matrix entries = Matrix.zeros(n, n);
        for (int j = 0; j < n; j++) {
            System.arraycopy(byLag, n - 1 - j, entries.data(), entries.index(0, j), n);
        }
        return new Stored(entries, new LongAdder());
    }

    private record Stored(Matrix entries, LongAdder reads) implements Covariance {
        @Override
        public int size() {
            return entries.rows();
        }

        @Override
        public void fill(int firstRow, int firstColumn, Matrix tile) {
            reads.add((long) tile.rows() * tile.columns());
            tile.assign(entries.block(firstRow, firstColumn, tile.rows(), tile.columns()));
        }
    }
}
