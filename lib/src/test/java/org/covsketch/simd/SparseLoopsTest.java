package org.covsketch.simd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SparseLoopsTest {
    private final SparseLoops scalar = new ScalarSparseLoops();
    private final SplittableRandom random = new SplittableRandom(1);

    @ParameterizedTest
    @ValueSource(ints = {1, 13, 207})
    void screensLikeTheScalarLoop(int length) {
        double[] entries = draws(length + 3),
                shifts = draws(length + 5),
                bars = random.doubles(length + 5, 1, 3).toArray();
        entries[3] = Double.NaN;
        int[] expected = new int[length], places = new int[length];
        assertThat(SparseLoops.INSTANCE.screen(entries, 3, length, 0.2, 1.5, shifts, bars, 5, places))
                .isPositive()
                .isEqualTo(scalar.screen(entries, 3, length, 0.2, 1.5, shifts, bars, 5, expected));
        assertThat(places).startsWith(0).isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 13, 32, 77})
    void multipliesLikeTheScalarLoop(int width) {
        int[] columns = random.ints(20, 0, 50).toArray();
        double[] values = draws(20), x = draws(50 * width), expected = new double[width], sums = draws(width);
        scalar.rowTimes(columns, values, 2, 19, x, expected);
        SparseLoops.INSTANCE.rowTimes(columns, values, 2, 19, x, sums);
        assertThat(sums).containsExactly(expected, within(1e-14));
    }

    private double[] draws(int count) {
        return random.doubles(count, -1, 1).toArray();
    }
}
