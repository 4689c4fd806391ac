package org.covsketch.simd;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;

/**
 * A short call of one vector loop on made-up numbers. Over the rounds it should reach every branch that real calls do, or the
 * loop is compiled a second time.
 */
@FunctionalInterface
interface Drill<T> {
    /** Idle calls are made with a round of 0. */
    void run(T loops, Gear gear, int round);

    /**
     * Returns whether C2 has compiled the vector loop within a second or two, which shows in that it no longer allocates. A few real calls give
     * the compiler its profile, and many idle ones put the loop at the head of its queue before the Vector API's own methods grow hot.
     */
    default boolean compiles(Class<T> type) {
        T loops = Simd.vector(type), idle = Simd.vector(type);
        ((Drilled) idle).idle = true;
        var gear = new Gear();
        for (int round = 1; round < Gear.MOST_ROUNDS; round += 2) {
            long allocated = HotSpotFlags.allocatedBytes();
            run(loops, gear, round);
            run(loops, gear, round + 1);
            if (HotSpotFlags.allocatedBytes() == allocated) {
                return true;
            }
            for (int call = 0; call < Gear.IDLE_CALLS; call++) {
                run(idle, gear, 0);
            }
            LockSupport.parkNanos(Gear.REST);
        }
        return false;
    }

    /** Arrays that are long enough for any drill. */
    final class Gear {
        private static final int LENGTH = 8192;
        private static final int MOST_ROUNDS = 2000;
        private static final int IDLE_CALLS = 1000;

        /** The nanoseconds between rounds, in which the compiler has the core. */
        private static final long REST = 500_000;

        final double[] ones = new double[LENGTH], out = new double[LENGTH];
        final float[] singles = new float[LENGTH], singlesOut = new float[LENGTH];
        final MemorySegment zeros = Arena.ofAuto().allocate(4L * LENGTH, 64),
                block = Arena.ofAuto().allocate(4L * LENGTH, 64);

        Gear() {
            Arrays.fill(ones, 1);
            Arrays.fill(singles, 1);
        }
    }
}
