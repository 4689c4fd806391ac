package org.covsketch.simd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.covsketch.simd.SingleProductLoops.DEPTH;
import static org.covsketch.simd.SingleProductLoops.ROWS;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SingleProductLoopsTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 13, DEPTH})
    void theVectorLoopsMatchTheScalarOnes(int depth) {
        assertThat(SingleProductLoops.INSTANCE).isNotInstanceOf(ScalarSingleProductLoops.class);
        assertThat(product(SingleProductLoops.INSTANCE, depth))
                .isEqualTo(product(new ScalarSingleProductLoops(), depth));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 13, 207})
    void roundingThereAndBackKeepsAllButTheTiniest(int count) {
        double[] entries = new SplittableRandom(2).doubles(count + 1, 1, 2).toArray();
        entries[1] = 1e-20;
        for (SingleProductLoops loops : List.of(SingleProductLoops.INSTANCE, new ScalarSingleProductLoops())) {
            float[] rounded = new float[count];
            loops.round(0.25, entries, 1, rounded, count);
            assertThat(rounded[0]).isZero();
            double[] left = entries.clone();
            loops.add(-4, rounded, 0, left, 1, count);
            assertThat(Arrays.copyOfRange(left, 1, count + 1)).containsExactly(new double[count], within(1e-7));
        }
    }

    /** The entries are small whole numbers, so nothing is rounded. */
    private static float[] product(SingleProductLoops loops, int depth) {
        var random = new SplittableRandom(1);
        MemorySegment a = Arena.ofAuto().allocate((long) Float.BYTES * ROWS * DEPTH, 64);
        for (int p = 0; p < depth; p++) {
            loops.pack(draw(ROWS, random), ROWS / loops.mr(), p, a);
        }
        float[] b = draw(8 + DEPTH * ProductLoops.B_RUN, random), strip = new float[ROWS * ProductLoops.NR];
        for (int sliver = 0; sliver < ROWS / loops.mr(); sliver++) {
            loops.multiply(depth, a, sliver, b, 8, strip);
        }
        return strip;
    }

    private static float[] draw(int count, SplittableRandom random) {
        float[] values = new float[count];
        for (int i = 0; i < count; i++) {
            values[i] = random.nextInt(1, 50);
        }
        return values;
    }
}
