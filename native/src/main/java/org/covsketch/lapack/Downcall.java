package org.covsketch.lapack;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import java.util.Arrays;
import java.util.List;

/**
 * Calls a native function whose arguments are pointers and integers.
 *
 * <p>Linking a signature takes the JVM tens of milliseconds, so one serves every function. On 64-bit platforms a pointer
 * and an integer are passed alike, and arguments that a function does not declare do no harm.
 */
@SuppressWarnings("restricted") // Native calls are this class's job.
final class Downcall {
    private static final int MOST_ARGUMENTS = 19;

    private Downcall() {}

    /** Passes an integer by value. */
    static MemorySegment integer(int value) {
        return MemorySegment.ofAddress(value);
    }

    /** Makes a call whose arguments may lie on the heap. The JVM can collect no garbage until it returns. */
    static long pinning(MemorySegment function, List<MemorySegment> arguments) {
        return invoke(true, function, arguments);
    }

    /** Makes a call whose arguments all lie off the heap. It holds up no other thread. */
    static long offHeap(MemorySegment function, List<MemorySegment> arguments) {
        return invoke(false, function, arguments);
    }

    private static long invoke(boolean pinning, MemorySegment function, List<MemorySegment> arguments) {
        var padded = new MemorySegment[MOST_ARGUMENTS];
        for (int i = 0; i < MOST_ARGUMENTS; i++) {
            padded[i] = i < arguments.size() ? arguments.get(i) : MemorySegment.NULL;
        }
        try {
            return pinning
                    ? (long) Pinning.HANDLE.invokeExact(function, padded)
                    : (long) OffHeap.HANDLE.invokeExact(function, padded);
        } catch (RuntimeException | Error e) {
            throw e;
        } catch (Throwable e) {
            throw new IllegalStateException("a native call failed", e);
        }
    }

    private static MethodHandle link(Linker.Option... options) {
        var pointers = new MemoryLayout[MOST_ARGUMENTS];
        Arrays.fill(pointers, ADDRESS);
        return Linker.nativeLinker()
                .downcallHandle(FunctionDescriptor.of(JAVA_LONG, pointers), options)
                .asSpreader(MemorySegment[].class, MOST_ARGUMENTS);
    }

    private static final class Pinning {
        static final MethodHandle HANDLE = link(Linker.Option.critical(true));
    }

    private static final class OffHeap {
        static final MethodHandle HANDLE = link();
    }
}
