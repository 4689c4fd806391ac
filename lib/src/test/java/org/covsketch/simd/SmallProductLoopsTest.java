package org.covsketch.simd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SmallProductLoopsTest {
    @ParameterizedTest
    @CsvSource({"1, 1, 1", "3, 5, 2", "8, 4, 7", "13, 7, 13", "33, 2, 40", "16, 0, 3"})
    void multipliesByBOrItsTransposeAndWritesNothingElse(int rows, int columns, int depth) {
        var random = new SplittableRandom(1);
        double[] a = random.doubles(rows * (long) depth).toArray();
        double[] b = random.doubles(depth * (long) columns).toArray();
        for (int[] steps : new int[][] {{1, depth}, {columns, 1}}) {
            double[] before = random.doubles(rows * (long) columns + 9).toArray(), expected = before.clone();
            for (int entry = 0; entry < rows * columns; entry++) {
                expected[entry] = 0;
                for (int p = 0; p < depth; p++) {
                    expected[entry] += a[p * rows + entry % rows] * b[p * steps[0] + entry / rows * steps[1]];
                }
            }
            for (var loops : new SmallProductLoops[] {SmallProductLoops.INSTANCE, new ScalarSmallProductLoops()}) {
                double[] c = before.clone();
                loops.multiply(rows, columns, depth, a, b, steps[0], steps[1], c);
                assertThat(c).containsExactly(expected, within(1e-13));
            }
        }
    }
}
