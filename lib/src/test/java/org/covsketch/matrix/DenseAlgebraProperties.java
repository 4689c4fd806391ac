package org.covsketch.matrix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ForkJoinPool;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Tag;
import net.jqwik.api.constraints.IntRange;
import org.covsketch.matrix.internal.Cholesky;
import org.covsketch.matrix.internal.CholeskyQr;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.matrix.internal.ThinQr;
import org.covsketch.matrix.internal.Triangular;
import org.covsketch.support.Workers;

class DenseAlgebraProperties {
    private static final ForkJoinPool THREE_THREADS = new ForkJoinPool(3);
    private static final Workers PARALLEL = Workers.on(THREE_THREADS);

    @Property(seed = "1", tries = 60)
    void productsMatchTheDefinitionAtAnyThreadCount(
            @ForAll Form form,
            @ForAll @IntRange(min = 0, max = 200) int m,
            @ForAll @IntRange(min = 0, max = 130) int n,
            @ForAll @IntRange(min = 0, max = 300) int k) {
        Matrix a = random(m, k, 1), b = random(k, n, 2), c = random(m, n, 3), serial = c.copy();
        Matrix expected = Dense.scale(2, byDefinition(a, b));
        Dense.add(-0.5, c, expected);
        Matrix left = form == Form.TN || form == Form.TT ? a.transpose() : a;
        Matrix right = form == Form.NT || form == Form.TT ? b.transpose() : b;
        Gemm.multiply(form, 2, left, right, -0.5, c, PARALLEL);
        Gemm.multiply(form, 2, left, right, -0.5, serial, Workers.SERIAL);
        assertThat(distance(c, expected)).isLessThan(1e-10);
        assertThat(distance(c, serial)).isZero();
    }

    @Property(seed = "2", tries = 30)
    void theSymmetricUpdateTouchesOnlyTheLowerTriangle(
            @ForAll @IntRange(min = 1, max = 220) int n, @ForAll @IntRange(min = 1, max = 300) int k) {
        Matrix a = random(k, n, 4), c = Matrix.zeros(n, n), expected = byDefinition(a.transpose(), a);
        assertThat(distance(Products.on(THREE_THREADS).gram(a), expected)).isLessThan(1e-10);
        Products.on(THREE_THREADS).addGram(1, a, c);
        assertThat(distance(c, Dense.clearUpper(expected))).isLessThan(1e-10);
    }

    @Example
    void aProductWiderThanThePackedPanelIsRight() {
        Matrix a = random(9, 5, 1), b = random(5, 4100, 2);
        assertThat(distance(Products.parallel().multiply(a, b), byDefinition(a, b)))
                .isLessThan(1e-12);
    }

    @Property(seed = "3", tries = 8)
    void choleskySolves(@ForAll @IntRange(min = 1, max = 850) int n) {
        Matrix a = Dense.addToDiagonal(1, Products.parallel().gram(random(20, n, 5))), lower = a.copy();
        Matrix b = random(n, 7, 6);
        assertThat(Cholesky.factor(lower, PARALLEL)).isEqualTo(n);
        assertThat(distance(byDefinition(a, Cholesky.solve(lower, b.copy(), PARALLEL)), b))
                .isLessThan(1e-9);
        Matrix diagonal = Matrix.wrap(Cholesky.inverseDiagonal(lower, PARALLEL));
        assertThat(distance(diagonal, Matrix.wrap(Dense.diagonal(Cholesky.invert(lower)))))
                .isLessThan(1e-10);
    }

    @Property(seed = "9", tries = 25)
    void manySidesAreSolvedWithinTheirView(
            @ForAll @IntRange(min = 20, max = 560) int n, @ForAll @IntRange(min = 60, max = 140) int sides) {
        Matrix lower = Dense.addToDiagonal(1, Gemm.gram(Form.TN, random(20, n, 5), PARALLEL));
        Cholesky.factor(lower, PARALLEL);
        Matrix x = random(n, sides, 6), b = byDefinition(Dense.clearUpper(lower.copy()), x);
        Matrix frame = Matrix.zeros(n + 2, sides + 2), expected = frame.copy();
        expected.block(1, 1, n, sides).assign(x);
        frame.block(1, 1, n, sides).assign(b);
        Matrix turned = frame.transpose();

        Triangular.solve(lower, frame.block(1, 1, n, sides), PARALLEL);
        Triangular.solveRows(lower, turned.block(1, 1, sides, n), PARALLEL);
        assertThat(distance(frame, expected)).isLessThan(1e-10);
        assertThat(distance(turned, expected.transpose())).isLessThan(1e-10);
    }

    @Example
    @Tag("slow")
    void aMatrixTooLargeForOneCallIsInvertedByHalves() {
        int n = 1901;
        Matrix a = Dense.addToDiagonal(1, Gemm.gram(Form.NT, random(n, 20, 5), PARALLEL)), inverse = a.copy();
        Cholesky.factor(inverse, PARALLEL);
        assertThat(Cholesky.invert(inverse).get(0, n - 1)).isEqualTo(a.get(0, n - 1));
        Matrix x = random(n, 2, 6);
        assertThat(distance(byDefinition(Dense.mirrorLower(inverse), byDefinition(a, x)), x))
                .isLessThan(1e-9);
    }

    @Example
    void aLongProductOnOneThreadNoticesAnInterrupt() {
        Matrix a = Matrix.zeros(2600, 2600);
        Thread.currentThread().interrupt();
        try {
            assertThatThrownBy(() -> Gemm.product(Form.NN, a, a, Workers.SERIAL))
                    .isInstanceOf(CancellationException.class);
        } finally {
            Thread.interrupted();
        }
    }

    @Property(seed = "4", tries = 60)
    void tsqrIsOrthogonalAtAnyCondition(
            @ForAll Tsqr.Tree tree,
            @ForAll @IntRange(max = 15) int digits,
            @ForAll @IntRange(min = 0, max = 12000) int extraRows,
            @ForAll @IntRange(min = 30, max = 45) int columns) {
        Matrix spread = Tsqr.of(random(columns, columns, 7)).q();
        double[] singularValues = new double[columns];
        Arrays.setAll(singularValues, i -> Math.pow(10, -digits * i / (columns - 1.0)));
        Matrix a = byDefinition(random(columns + extraRows, columns, 8), Dense.scaleRows(singularValues, spread));
        Tsqr qr = Tsqr.of(a, tree, THREE_THREADS);
        assertThat(distance(Products.parallel().gram(qr.q()), Matrix.identity(columns)))
                .isLessThan(5e-14);
        assertThat(distance(qr.applyQ(qr.r()), a)).isLessThan(1e-14 * Dense.norm(a));
        assertThat(distance(qr.applyQTransposed(a), qr.r())).isLessThan(1e-14 * Dense.norm(a));
    }

    @Example
    void choleskyQrTakesWhatItCanAndNoMore() {
        for (double digits = 0; digits < 17; digits += 0.25) {
            Matrix a = random(9000, 30, 3);
            Dense.add(1, a.columnRange(0, 1), Dense.scale(Math.pow(10, -digits), a.columnRange(1, 1)));
            Dense.scale(1e80, a.columnRange(2, 1));
            Optional<ThinQr> qr = CholeskyQr.of(a, Workers.common());
            assertThat(qr.isPresent() || digits > 13).isTrue();
            qr.map(found -> found.times(Matrix.identity(30)))
                    .ifPresent(q -> assertThat(distance(Products.parallel().gram(q), Matrix.identity(30)))
                            .isLessThan(5e-14));
        }
        assertThat(CholeskyQr.of(Dense.scale(1e-170, random(90, 3, 1)), Workers.common()))
                .isEmpty();
    }

    @Property(seed = "10", tries = 30)
    void tsqrIsNotMisledByRowsThatItsSampleMisses(
            @ForAll @IntRange(max = 14) int digits, @ForAll @IntRange(max = 12) int weight) {
        Matrix turn = Tsqr.of(random(30, 30, 7)).q();
        double[] singularValues = new double[30];
        Arrays.setAll(singularValues, i -> Math.pow(10, -digits * i / 29.0));
        Matrix a = byDefinition(random(9000, 30, 8), Dense.scaleRows(singularValues, turn));
        a.rowRange(1, 5).assign(Dense.scale(Math.pow(10, weight - 6), random(5, 30, 9)));

        Tsqr qr = Tsqr.of(a);
        assertThat(distance(Products.parallel().gram(qr.q()), Matrix.identity(30)))
                .isLessThan(5e-14);
        assertThat(distance(qr.applyQ(qr.r()), a)).isLessThan(1e-14 * Dense.norm(a));
    }

    @Example
    void mismatchedSizesAreRefused() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Products.parallel().multiply(Matrix.zeros(2, 3), Matrix.zeros(2, 3)))
                .withMessageContaining("2 × 3");
        assertThatIllegalArgumentException().isThrownBy(() -> Tsqr.of(Matrix.zeros(2, 3)));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Tsqr.of(Matrix.zeros(3, 2).fill(Double.NaN)));
    }

    /** A view inside a larger matrix, so that offsets and strides are tested too. */
    private static Matrix random(int rows, int columns, long seed) {
        double[] entries = new SplittableRandom(seed)
                .doubles((rows + 3L) * (columns + 1), -1, 1)
                .toArray();
        return Matrix.wrap(entries, rows + 3, columns + 1).block(3, 1, rows, columns);
    }

    private static Matrix byDefinition(Matrix a, Matrix b) {
        Matrix c = Matrix.zeros(a.rows(), b.columns());
        for (int j = 0; j < b.columns(); j++) {
            for (int p = 0; p < a.columns(); p++) {
                for (int i = 0; i < a.rows(); i++) {
                    c.add(i, j, a.get(i, p) * b.get(p, j));
                }
            }
        }
        return c;
    }

    private static double distance(Matrix a, Matrix b) {
        Matrix difference = a.copy();
        Dense.add(-1, b, difference);
        return Dense.norm(difference);
    }
}
