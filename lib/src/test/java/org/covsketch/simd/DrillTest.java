package org.covsketch.simd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DrillTest {
    @ParameterizedTest
    @ValueSource(strings = {"Array", "Product", "DistanceKernel", "ProfileKernel", "Search", "SingleTile"})
    void everyDrillFitsItsGearAndLeavesLoopsThatWork(String name) throws ReflectiveOperationException {
        assumeTrue(Simd.bits() > 0);
        List<Field> tiers = Arrays.stream(Class.forName("org.covsketch.simd.Tiered" + name + "Loops")
                        .getDeclaredFields())
                .filter(field -> field.getType() == Tier.class)
                .toList();
        assertThat(tiers).isNotEmpty();
        for (Field field : tiers) {
            field.setAccessible(true);
            check((Tier<?>) field.get(null));
        }
    }

    @Test
    void aLoopThatKeepsAllocatingLeavesTheWorkToItsTwin() {
        assumeTrue(Simd.bits() > 0);
        ArrayLoops twin = new ScalarArrayLoops();
        Object[] box = new Object[1];
        Drill<ArrayLoops> boxing = (_, _, _) -> box[0] = new double[8];
        assertThat(afterDrill(twin, boxing)).isSameAs(twin);
        assertThat(afterDrill(null, boxing)).isInstanceOf(Drilled.class);
        assertThat(afterDrill(twin, (_, _, _) -> {}))
                .isInstanceOfSatisfying(
                        Drilled.class, loops -> assertThat(loops.idle).isFalse());
    }

    private static ArrayLoops afterDrill(ArrayLoops twin, Drill<ArrayLoops> drill) {
        return afterDrill(new Tier<>(ArrayLoops.class, twin, drill));
    }

    private static <T> T afterDrill(Tier<T> tier) {
        tier.settle();
        try (var call = tier.call()) {
            return call.loops;
        }
    }

    private static <T> void check(Tier<T> tier) {
        T loops = afterDrill(tier);
        assertThat(loops instanceof Drilled vectors && vectors.idle).isFalse();
        var gear = new Drill.Gear();
        IntStream.range(0, 100).forEach(round -> tier.drill.run(loops, gear, round));
        // Numbers that overflow or turn subnormal would teach the compiler the wrong branches, or crawl.
        assertThat(Arrays.stream(gear.out))
                .allMatch(value -> value == 0 || (Math.abs(value) > 1e-100 && Math.abs(value) < 1e100));
    }
}
