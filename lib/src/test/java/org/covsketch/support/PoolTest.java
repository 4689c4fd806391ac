package org.covsketch.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.ref.WeakReference;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PoolTest {
    @Test
    void threadsThatTakeTurnsShareOneSpace() throws InterruptedException {
        var made = new AtomicInteger();
        var pool = new Pool<>(() -> new int[made.incrementAndGet()]);
        for (int i = 0; i < 300; i++) {
            Thread.ofVirtual()
                    .start(() -> {
                        try (var lease = pool.lease()) {
                            lease.get()[0]++;
                        }
                    })
                    .join();
        }
        try (var lease = pool.lease()) {
            assertThat(lease.get()).containsExactly(300);
        }
    }

    @Test
    void aBurstGetsSpacesOfItsOwnAndLeavesOnlyTheSlots() {
        int slots = 2 * Runtime.getRuntime().availableProcessors();
        var pool = new Pool<>(Object::new);
        List<WeakReference<Object>> spaces = burst(pool, slots + 50);
        System.gc();
        assertThat(spaces).filteredOn(space -> !space.refersTo(null)).hasSize(slots);
        assertThat(burst(pool, slots + 60)).hasSize(slots + 60);
    }

    private static List<WeakReference<Object>> burst(Pool<Object> pool, int count) {
        List<Pool<Object>.Lease> leases =
                Stream.generate(pool::lease).limit(count).toList();
        List<Object> spaces =
                leases.stream().map(lease -> lease.get()).distinct().toList();
        leases.forEach(lease -> lease.close());
        return spaces.stream().map(WeakReference::new).toList();
    }
}
