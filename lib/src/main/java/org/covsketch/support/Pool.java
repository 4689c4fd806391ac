package org.covsketch.support;

import java.lang.ref.Reference;
import java.lang.ref.SoftReference;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Lends scratch space for the length of a call, so that memory follows the work in flight and not the number of threads.
 *
 * <p>There are two slots for each processor, whose contents are kept until memory runs short. When all are taken, spares
 * are lent, which last only until the next garbage collection. Nobody waits, and a lease from a slot costs one atomic
 * instruction and allocates nothing.
 */
public final class Pool<T> {
    private static final int SLOTS = 2 * Runtime.getRuntime().availableProcessors();

    /** The flags of two slots lie this many ints apart, so that they share no cache line. */
    private static final int SPACING = 32;

    private static final int SPARE = -1;

    private final Supplier<T> maker;
    private final List<Lease> slots =
            IntStream.range(0, SLOTS).mapToObj(slot -> new Lease(slot)).toList();
    private final AtomicIntegerArray taken = new AtomicIntegerArray((SLOTS + 1) * SPACING);
    private final Queue<Lease> spares = new ConcurrentLinkedQueue<>();

    /** The slot that a thread had last, by its id, and whose contents its core has cached. Races do no harm. */
    private final int[] lastSlots = new int[256];

    public Pool(Supplier<T> maker) {
        this.maker = maker;
    }

    /** Returns a lease, which the caller must close exactly once. */
    public Lease lease() {
        int thread = (int) (Thread.currentThread().threadId() % lastSlots.length), last = lastSlots[thread];
        if (take(last)) {
            return slots.get(last);
        }
        for (int slot = 0; slot < SLOTS; slot++) {
            if (take(slot)) {
                lastSlots[thread] = slot;
                return slots.get(slot);
            }
        }
        Lease spare = spares.poll();
        return spare == null ? new Lease(SPARE) : spare;
    }

    private boolean take(int slot) {
        return taken.compareAndSet(flag(slot), 0, 1);
    }

    /** The first cache line is left to the array's header, which every thread reads. */
    private static int flag(int slot) {
        return (slot + 1) * SPACING;
    }

    /** The sole right to one piece of scratch space. */
    public final class Lease implements AutoCloseable {
        private final int slot;
        private @Nullable Reference<T> kept;

        private Lease(int slot) {
            this.slot = slot;
        }

        /** Returns the space as its last user left it. It lasts as long as the caller refers to it. */
        public T get() {
            T space = kept == null ? null : kept.get();
            if (space == null) {
                space = maker.get();
                kept = slot == SPARE ? new WeakReference<>(space) : new SoftReference<>(space);
            }
            return space;
        }

        @Override
        public void close() {
            if (slot == SPARE) {
                spares.add(this);
            } else {
                taken.setRelease(flag(slot), 0);
            }
        }
    }
}
