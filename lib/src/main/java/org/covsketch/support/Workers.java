package org.covsketch.support;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.ObjDoubleConsumer;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Parallel loops on a ForkJoin pool, with progress and interruption.
 *
 * <p>The calling thread works too, and counts as one of the threads. When it is interrupted a loop stops between two
 * indices with {@link CancellationException}. Callers cut work by its size and never by the thread count, so that
 * results do not depend on that count.
 */
public final class Workers {
    /** Runs everything on the calling thread: for work inside a parallel loop. */
    public static final Workers SERIAL = new Workers(ForkJoinPool.commonPool(), 1, (_, _) -> {}, null);

    private final ForkJoinPool pool;
    private final int threads;
    private final ObjDoubleConsumer<String> listener;
    private final @Nullable String stage;

    private Workers(ForkJoinPool pool, int threads, ObjDoubleConsumer<String> listener, @Nullable String stage) {
        this.pool = pool;
        this.threads = threads;
        this.listener = listener;
        this.stage = stage;
    }

    /** Uses every processor, through the common pool. */
    public static Workers common() {
        return new Workers(ForkJoinPool.commonPool(), Runtime.getRuntime().availableProcessors(), (_, _) -> {}, null);
    }

    /** Uses as many threads as the pool's parallelism. */
    public static Workers on(ForkJoinPool pool) {
        return new Workers(pool, pool.getParallelism(), (_, _) -> {}, null);
    }

    public Workers withListener(ObjDoubleConsumer<String> listener) {
        return new Workers(pool, threads, listener, null);
    }

    /** Returns workers whose every loop reports its progress as the given stage. */
    public Workers during(String stage) {
        return new Workers(pool, threads, listener, stage);
    }

    public int threads() {
        return threads;
    }

    /** Reports the share of a stage that is done, and stops if the thread was interrupted. */
    public void report(String stage, double share) {
        stopIfInterrupted();
        listener.accept(stage, share);
    }

    /** Runs the body for 0 … count − 1. */
    public void forEach(int count, IntConsumer body) {
        forEach(count, () -> body, IntConsumer::accept);
    }

    /** Runs the body for 0 … count − 1, handing it scratch space that is made once for each thread. */
    public <S> void forEach(int count, Supplier<S> scratch, ObjIntConsumer<S> body) {
        var next = new AtomicInteger();
        var failure = new AtomicReference<@Nullable Throwable>();
        Thread caller = Thread.currentThread();
        Runnable drain = () -> {
            try {
                S space = null;
                for (int i = next.getAndIncrement(); i < count; i = next.getAndIncrement()) {
                    if (Thread.currentThread().equals(caller)) {
                        advance((double) i / count);
                    }
                    space = space == null ? scratch.get() : space;
                    body.accept(space, i);
                }
            } catch (RuntimeException | Error e) {
                failure.compareAndSet(null, e);
                next.set(count);
            }
        };
        runOnThreads(Math.min(threads, count), drain);
        switch (failure.get()) {
            case RuntimeException e -> throw e;
            case Error e -> throw e;
            case null, default -> advance(1);
        }
    }

    /** Runs the body on consecutive ranges of at most {@code grain} indices that cover 0 … count − 1. */
    public void forRanges(int count, int grain, Range body) {
        forEach(Math.ceilDiv(count, grain), i -> body.accept(i * grain, Math.min(grain, count - i * grain)));
    }

    /** Returns the function's values for 0 … count − 1, in order. */
    public <T> List<T> map(int count, IntFunction<T> function) {
        var values = new AtomicReferenceArray<T>(count);
        forEach(count, i -> values.set(i, function.apply(i)));
        return IntStream.range(0, count).mapToObj(values::get).toList();
    }

    /** Runs work that cannot look for an interrupt, such as clearing gigabytes, on a thread of its own, and stops waiting at one. */
    public static <T> T unlessInterrupted(Supplier<T> work) {
        var task = new FutureTask<>(work::get);
        Thread.ofPlatform().daemon().start(task);
        try {
            return task.get();
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
            throw new CancellationException("interrupted");
        } catch (ExecutionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException unchecked ? unchecked : new IllegalStateException(e);
        }
    }

    private void runOnThreads(int count, Runnable drain) {
        List<ForkJoinTask<?>> others = new ArrayList<>();
        List<AtomicInteger> claims = new ArrayList<>();
        for (int t = 1; t < count; t++) {
            var claim = new AtomicInteger();
            claims.add(claim);
            others.add(pool.submit(() -> {
                if (claim.getAndIncrement() == 0) {
                    drain.run();
                }
            }));
        }
        drain.run();
        for (int t = 0; t < others.size(); t++) {
            // A task that a busy pool has not started has nothing left to do, so is not waited for.
            if (claims.get(t).getAndIncrement() > 0) {
                others.get(t).quietlyJoin();
            }
        }
    }

    private void advance(double share) {
        stopIfInterrupted();
        if (stage != null) {
            listener.accept(stage, share);
        }
    }

    private static void stopIfInterrupted() {
        if (Thread.currentThread().isInterrupted()) {
            throw new CancellationException("interrupted");
        }
    }

    /** Work on the indices first … first + length − 1. */
    @FunctionalInterface
    public interface Range {
        void accept(int first, int length);
    }
}
