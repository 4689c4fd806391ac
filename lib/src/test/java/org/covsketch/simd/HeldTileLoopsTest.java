package org.covsketch.simd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.covsketch.simd.HeldTileLoops.TILE;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class HeldTileLoopsTest {
    static Stream<HeldTileLoops> loops() {
        return Stream.of(HeldTileLoops.INSTANCE, new ScalarHeldTileLoops());
    }

    @ParameterizedTest
    @MethodSource("loops")
    void multipliesByAStoredTileAndItsTranspose(HeldTileLoops loops) {
        var random = new SplittableRandom(1);
        // Small integers keep every sum exact in single precision.
        double[] entries = random.ints(TILE * TILE, -9, 9)
                .mapToDouble(entry -> entry == 0 ? 1e-30 : entry)
                .toArray();
        float[] x = new float[2 * TILE], rowSums = new float[TILE], columnSums = new float[TILE * loops.lanes()];
        IntStream.range(0, x.length).forEach(i -> x[i] = random.nextInt(-9, 9));
        MemorySegment tile = Arena.ofAuto().allocate(4L * TILE * TILE, 64);
        loops.store(2, entries, 0, 7, tile);
        loops.store(2, Arrays.copyOfRange(entries, 7 * TILE, entries.length), 7, TILE - 7, tile);
        loops.multiply(tile, x, TILE, 0, rowSums, columnSums);
        for (int i = 0; i < TILE; i++) {
            double row = 0, column = 0;
            for (int j = 0; j < TILE; j++) {
                row += 2 * Math.rint(entries[j * TILE + i]) * x[j];
                column += 2 * Math.rint(entries[i * TILE + j]) * x[TILE + j];
            }
            assertThat((double) rowSums[i]).isEqualTo(row);
            assertThat(IntStream.range(i * loops.lanes(), (i + 1) * loops.lanes())
                            .mapToDouble(p -> columnSums[p])
                            .sum())
                    .isEqualTo(column);
        }
    }
}
