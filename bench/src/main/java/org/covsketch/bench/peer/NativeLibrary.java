package org.covsketch.bench.peer;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_INT;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.util.Arrays;

/** C functions, bound to their arguments ahead of time so that timing them adds only nanoseconds. */
@SuppressWarnings("restricted") // Native calls are this class's job.
record NativeLibrary(SymbolLookup symbols) {
    /** Returns a copy off the heap, aligned to a cache line. */
    static MemorySegment offHeap(double[] values) {
        return Arena.ofAuto().allocate(8L * values.length, 64).copyFrom(MemorySegment.ofArray(values));
    }

    static MemorySegment pointerTo(int value) {
        return Arena.ofAuto().allocateFrom(JAVA_INT, value);
    }

    /** Binds a function whose result is not wanted. Arguments are ints, doubles and segments. */
    Runnable bind(String function, Object... arguments) {
        MethodHandle handle = link(function, FunctionDescriptor.ofVoid(layouts(arguments)), arguments);
        return () -> invoke(handle);
    }

    /** Calls a function that returns a pointer. */
    MemorySegment call(String function, Object... arguments) {
        return (MemorySegment) invoke(link(function, FunctionDescriptor.of(ADDRESS, layouts(arguments)), arguments));
    }

    private MethodHandle link(String function, FunctionDescriptor signature, Object[] arguments) {
        return MethodHandles.insertArguments(
                Linker.nativeLinker().downcallHandle(symbols.findOrThrow(function), signature), 0, arguments);
    }

    private static MemoryLayout[] layouts(Object[] arguments) {
        return Arrays.stream(arguments)
                .map(argument -> switch (argument) {
                    case Integer _ -> JAVA_INT;
                    case Double _ -> JAVA_DOUBLE;
                    default -> ADDRESS;
                })
                .toArray(MemoryLayout[]::new);
    }

    private static Object invoke(MethodHandle handle) {
        try {
            return handle.invoke();
        } catch (Throwable e) {
            throw new IllegalStateException("a native call failed", e);
        }
    }
}
