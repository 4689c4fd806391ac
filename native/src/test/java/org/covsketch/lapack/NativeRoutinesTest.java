package org.covsketch.lapack;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.foreign.Arena;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledIfSystemProperty;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

class NativeRoutinesTest {
    @Test
    void callersBeyondTheLimitWaitTheirTurn() throws InterruptedException {
        var library = new Stalled();
        var routines = new NativeRoutines(null, library, 3);
        List<Thread> callers = Stream.generate(() -> Thread.ofPlatform().start(() -> routines.run(Routine.DPOTRF, 0)))
                .limit(8)
                .toList();
        while (!callers.stream().allMatch(caller -> caller.getState() == Thread.State.WAITING)) {
            LockSupport.parkNanos(100_000);
        }
        int atOnce = library.entered.get();
        library.exits.release(callers.size());
        for (Thread caller : callers) {
            caller.join();
        }
        assertThat(atOnce).isEqualTo(3);
        assertThat(library.entered).hasValue(callers.size());
    }

    @Test
    @EnabledOnOs(value = OS.LINUX, architectures = "amd64")
    @DisabledIfSystemProperty(named = "covsketch.lapack", matches = "java", disabledReason = "it loads no OpenBLAS")
    void theLimitIsWhatTheBundledLibraryWasBuiltFor() {
        assertThat(Lapack.openBlas().orElseThrow().mostCalls()).isEqualTo(64);
    }

    /** A library whose calls return only when they are let out. */
    private static final class Stalled implements Routines {
        final AtomicInteger entered = new AtomicInteger();
        final Semaphore exits = new Semaphore(0);

        @Override
        public int call(Routine routine, double flops, Object... arguments) {
            entered.incrementAndGet();
            exits.acquireUninterruptibly();
            return 0;
        }

        @Override
        public boolean hasRecent() {
            return false;
        }

        @Override
        public Block allocate(int rows, int columns, Arena arena) {
            return Block.zeros(rows, columns);
        }
    }
}
