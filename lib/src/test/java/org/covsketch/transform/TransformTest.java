package org.covsketch.transform;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.covsketch.matrix.Matrix;
import org.covsketch.transform.internal.RealTransform;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class TransformTest {
    /** For entries of size 1. The definitions, summed term by term, are the less accurate side. */
    private static final double TOLERANCE = 5e-14;

    static Stream<Arguments> transforms() {
        Stream<Arguments> hadamard = IntStream.of(1, 2, 4, 8, 16, 32, 64, 128, 512, 4096, 8192, 65536)
                .mapToObj(n -> Arguments.of(Transform.hadamard(n), RealTransform.HADAMARD));
        Stream<Arguments> others = IntStream.of(
                        1, 2, 3, 4, 5, 6, 7, 8, 9, 14, 16, 25, 30, 97, 128, 225, 1000, 1009, 1024, 2018, 4096, 9000)
                .boxed()
                .flatMap(n -> Stream.of(
                        Arguments.of(Transform.cosine(n), RealTransform.COSINE),
                        Arguments.of(Transform.hartley(n), RealTransform.HARTLEY)));
        return Stream.concat(hadamard, others);
    }

    @ParameterizedTest
    @MethodSource("transforms")
    void aSignalFollowsTheDefinitionAndComesBack(Transform transform, RealTransform basis) {
        double[] signal = random(transform.length()), result = signal.clone();
        transform.apply(result);
        assertDefinition(basis, signal, result);
        transform.invert(result);
        assertThat(distance(Matrix.wrap(result), Matrix.wrap(signal))).isLessThan(TOLERANCE);
    }

    @ParameterizedTest
    @MethodSource("transforms")
    void aBatchInAViewEqualsItsSignalsOneByOne(Transform transform) {
        int n = transform.length();
        for (int count : n > 4096 ? new int[] {9} : new int[] {0, 1, 3, 16, 29}) {
            Matrix original = Matrix.wrap(random((n + 3) * (count + 2)), n + 3, count + 2);
            Matrix expected = original.copy();
            for (int j = 0; j < count; j++) {
                Matrix column = expected.block(2, 1 + j, n, 1), signal = column.copy();
                transform.apply(signal.data());
                column.assign(signal);
            }

            Matrix columns = original.copy(), rows = original.transpose();
            transform.applyToColumns(columns.block(2, 1, n, count));
            transform.applyToRows(rows.block(1, 2, count, n));
            assertThat(distance(columns, expected)).isLessThan(TOLERANCE);
            assertThat(distance(rows.transpose(), expected)).isLessThan(TOLERANCE);

            transform.invertColumns(columns.block(2, 1, n, count));
            transform.invertRows(rows.block(1, 2, count, n));
            assertThat(distance(columns, original)).isLessThan(TOLERANCE);
            assertThat(distance(rows.transpose(), original)).isLessThan(TOLERANCE);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 7, 12, 64, 101})
    void theFourierBasisIsCosinesAndSines(int n) {
        double[] signal = random(n), result = signal.clone();
        RealTransform.FOURIER.forward(n).apply(result, 1);
        assertDefinition(RealTransform.FOURIER, signal, result);
        RealTransform.FOURIER.inverse(n).apply(result, 1);
        assertThat(result).containsExactly(signal, within(TOLERANCE));
    }

    @Test
    void threadsShareATransform() {
        Transform shared = Transform.cosine(301);
        double[] expected = random(301);
        Transform.cosine(301).apply(expected);
        IntStream.range(0, 200).parallel().forEach(_ -> {
            double[] signal = random(301);
            shared.apply(signal);
            assertThat(signal).isEqualTo(expected);
        });
    }

    @Test
    void aNanSpoilsOnlyItsOwnSignal() {
        Transform hartley = Transform.hartley(14);
        Matrix signals = Matrix.zeros(5, 14);
        signals.set(2, 0, Double.NaN);
        hartley.applyToRows(signals);
        assertThat(signals.get(2, 5)).isNaN();
        assertThat(distance(signals.rowRange(3, 2), Matrix.zeros(2, 14))).isZero();

        Matrix next = Matrix.zeros(5, 14);
        hartley.applyToRows(next);
        assertThat(distance(next, Matrix.zeros(5, 14))).isZero();
    }

    @Test
    void wrongLengthsAreNamed() {
        Transform cosine = Transform.cosine(6);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Transform.hadamard(12))
                .withMessageContaining("power of two");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Transform.hartley(0))
                .withMessageContaining("length");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> cosine.apply(new double[7]))
                .withMessageContaining("signal has 7");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> cosine.applyToRows(Matrix.zeros(6, 2)))
                .withMessageContaining("row of signals has 2");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> cosine.invertColumns(Matrix.zeros(2, 6)))
                .withMessageContaining("column of signals has 2");
    }

    /** Checks every output of a short signal, and some hundreds of a long one. */
    private static void assertDefinition(RealTransform basis, double[] signal, double[] result) {
        int n = signal.length;
        for (int k = 0; k < n; k += n <= 1024 ? 1 : n / 200 | 1) {
            int output = k;
            double expected = IntStream.range(0, n)
                    .mapToDouble(j -> entry(basis, n, output, j) * signal[j])
                    .sum();
            assertThat(result[k]).as("output %d", k).isCloseTo(expected / Math.sqrt(n), within(TOLERANCE));
        }
    }

    private static double entry(RealTransform basis, int n, int k, int j) {
        double angle = 2 * Math.PI * (double) ((long) j * k % n) / n;
        return switch (basis) {
            case HADAMARD -> Integer.bitCount(j & k) % 2 == 0 ? 1 : -1;
            case COSINE ->
                Math.sqrt(k == 0 ? 1 : 2) * Math.cos(Math.PI * (double) ((2L * j + 1) * k % (4L * n)) / (2 * n));
            case HARTLEY -> Math.cos(angle) + Math.sin(angle);
            case FOURIER -> Math.sqrt(2 * k % n == 0 ? 1 : 2) * (2 * k <= n ? Math.cos(angle) : -Math.sin(angle));
        };
    }

    private static double[] random(int length) {
        return new SplittableRandom(length).doubles(length, -1, 1).toArray();
    }

    private static double distance(Matrix a, Matrix b) {
        double[] differences = a.copy().data(), others = b.copy().data();
        Arrays.setAll(differences, i -> Math.abs(differences[i] - others[i]));
        return Arrays.stream(differences).max().orElse(0);
    }
}
