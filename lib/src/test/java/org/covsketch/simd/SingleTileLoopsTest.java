package org.covsketch.simd;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.covsketch.simd.SingleTileLoops.COLUMNS;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SingleTileLoopsTest {
    private final SplittableRandom random = new SplittableRandom(1);

    static Stream<SingleTileLoops> loops() {
        return Stream.of(SingleTileLoops.INSTANCE, new ScalarSingleTileLoops());
    }

    @ParameterizedTest
    @MethodSource("loops")
    void multipliesByARoundedBlockAndItsTranspose(SingleTileLoops loops) {
        int panel = loops.panel(), lanes = loops.lanes();
        // Small integers keep every sum exact in single precision.
        double[] entries = random.ints(100 * COLUMNS, -9, 9)
                .mapToDouble(entry -> entry == 0 ? 1e-30 : entry)
                .toArray();
        float[] x = integers(200), rowSums = new float[3 + panel];
        MemorySegment block = block(), columnSums = block();
        loops.round(2, entries, 5, 100, block, 64);
        loops.multiply(block, 64, x, 100, 7, rowSums, 3, columnSums);

        for (int i = 0; i < panel; i++) {
            int row = i;
            assertThat((double) rowSums[3 + i])
                    .isEqualTo(IntStream.range(0, COLUMNS)
                            .mapToDouble(j -> 2 * Math.rint(entries[5 + j * 100 + row]) * x[7 + j])
                            .sum());
        }
        for (int j = 0; j < COLUMNS; j++) {
            int column = j;
            assertThat(IntStream.range(j * lanes, (j + 1) * lanes)
                            .mapToDouble(p -> columnSums.getAtIndex(JAVA_FLOAT, p))
                            .sum())
                    .isEqualTo(IntStream.range(0, panel)
                            .mapToDouble(i -> 2 * Math.rint(entries[5 + column * 100 + i]) * x[100 + i])
                            .sum());
        }
    }

    @ParameterizedTest
    @MethodSource("loops")
    void turnsDistancesIntoEntriesAndMinima(SingleTileLoops loops) {
        int panel = loops.panel();
        float[] x = integers(3 * panel),
                y = integers(3 * COLUMNS),
                weights = new float[COLUMNS],
                least = new float[panel];
        Arrays.fill(weights, 2);
        MemorySegment squares = block(), roots = block(), entries = block(), lowest = block();
        loops.distances(x, y, 3, false, squares);
        loops.distances(x, y, 3, true, roots);
        loops.decay(1, 0.5f, 0.25f, roots, false, entries, 0);
        loops.decay(3, 0, 0, squares, true, entries, 0);
        loops.least(squares, weights, least, 0);
        loops.lower(roots, lowest.copyFrom(squares));

        for (int i = 0; i < panel; i++) {
            double nearest = Double.POSITIVE_INFINITY;
            for (int j = 0; j < COLUMNS; j++) {
                double square = 0;
                for (int k = 0; k < 3; k++) {
                    square += Math.pow(x[k * panel + i] - y[k * COLUMNS + j], 2);
                }
                double u = (float) Math.sqrt(square),
                        entry = (1 + u / 2 + u * u / 4) * Math.pow(2, -u) + 3 * Math.pow(2, -square);
                assertThat((double) entries.getAtIndex(JAVA_FLOAT, j * panel + i))
                        .isCloseTo(entry, withinPercentage(4e-5));
                assertThat((double) lowest.getAtIndex(JAVA_FLOAT, j * panel + i))
                        .isEqualTo(u);
                nearest = Math.min(nearest, square);
            }
            assertThat((double) least[i]).isEqualTo(2 * nearest);
        }
    }

    private float[] integers(int count) {
        float[] values = new float[count];
        IntStream.range(0, count).forEach(i -> values[i] = random.nextInt(-9, 9));
        return values;
    }

    private static MemorySegment block() {
        return Arena.ofAuto().allocate(4L * 65 * COLUMNS, 64);
    }
}
