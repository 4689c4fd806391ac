package org.covsketch.lapack;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.lang.invoke.MethodHandle;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** What OpenBLAS exports and netlib does not wrap, reached through Panama. */
@SuppressWarnings("restricted") // Native calls are this class's job.
public final class OpenBlas {
    private final Path path;
    private final SymbolLookup symbols;
    private final Map<String, MethodHandle> routines = new ConcurrentHashMap<>();

    private OpenBlas(Path path, SymbolLookup symbols) {
        this.path = path;
        this.symbols = symbols;
    }

    /** Loads a library, and returns it if it is an OpenBLAS with LAPACK. */
    static Optional<OpenBlas> load(Path path) {
        SymbolLookup symbols = SymbolLookup.libraryLookup(path, Arena.global());
        return symbols.find("openblas_get_corename")
                .flatMap(_ -> symbols.find("dtpqrt_"))
                .map(_ -> new OpenBlas(path, symbols));
    }

    /** Returns the file that was loaded. */
    public Path path() {
        return path;
    }

    /** Returns the name of the processor core that OpenBLAS chose its kernels for. */
    public String core() {
        var name = (MemorySegment) invoke(link("openblas_get_corename", FunctionDescriptor.of(ADDRESS)), List.of());
        return name.reinterpret(Long.MAX_VALUE).getString(0);
    }

    /** Sets the thread count for the whole process. It starts at 1, because ForkJoin does the parallel work. */
    public void setThreads(int threads) {
        if (threads < 1) {
            throw new IllegalArgumentException("threads must be at least 1, but is " + threads);
        }
        invoke(link("openblas_set_num_threads", FunctionDescriptor.ofVoid(JAVA_INT)), List.of(threads));
    }

    /**
     * Calls a Fortran routine whose last argument is {@code info}. A block stands for its array and leading dimension.
     * The arrays stay on the heap, so a call holds up garbage collection and should be short.
     */
    void call(String routine, Object... arguments) {
        List<Object> pointers = new ArrayList<>();
        List<Object> stringLengths = new ArrayList<>();
        for (Object argument : arguments) {
            switch (argument) {
                case Integer value -> pointers.add(MemorySegment.ofArray(new int[] {value}));
                case double[] work -> pointers.add(MemorySegment.ofArray(work));
                case Block block -> {
                    pointers.add(block.segment());
                    pointers.add(MemorySegment.ofArray(new int[] {block.stride}));
                }
                case Character flag -> {
                    pointers.add(MemorySegment.ofArray(new byte[] {(byte) flag.charValue()}));
                    stringLengths.add(1L);
                }
                default -> throw new IllegalArgumentException("cannot pass " + argument + " to " + routine);
            }
        }
        int[] info = {0};
        pointers.add(MemorySegment.ofArray(info));
        MethodHandle handle =
                routines.computeIfAbsent(routine, _ -> linkFortran(routine, pointers.size(), stringLengths.size()));
        pointers.addAll(stringLengths);
        invoke(handle, pointers);
        ReturnCode.requireSuccess(routine, info[0]);
    }

    private MethodHandle linkFortran(String routine, int pointers, int strings) {
        MemoryLayout[] layouts = new MemoryLayout[pointers + strings];
        Arrays.setAll(layouts, i -> i < pointers ? ADDRESS : JAVA_LONG);
        return link(routine + "_", FunctionDescriptor.ofVoid(layouts), Linker.Option.critical(true));
    }

    private MethodHandle link(String symbol, FunctionDescriptor signature, Linker.Option... options) {
        return Linker.nativeLinker().downcallHandle(symbols.findOrThrow(symbol), signature, options);
    }

    private static Object invoke(MethodHandle handle, List<Object> arguments) {
        try {
            return handle.invokeWithArguments(arguments);
        } catch (RuntimeException | Error e) {
            throw e;
        } catch (Throwable e) {
            throw new IllegalStateException("a call to OpenBLAS failed", e);
        }
    }
}
