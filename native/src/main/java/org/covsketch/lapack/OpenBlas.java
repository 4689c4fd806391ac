package org.covsketch.lapack;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.util.List;
import java.util.Optional;

/** What OpenBLAS offers beyond the BLAS and LAPACK. */
public final class OpenBlas {
    private final SymbolLookup symbols;

    private OpenBlas(SymbolLookup symbols) {
        this.symbols = symbols;
    }

    /** Returns the library as an OpenBLAS, if it is one. */
    static Optional<OpenBlas> of(SharedLibrary library) {
        return library.symbols().find("openblas_get_corename").map(_ -> new OpenBlas(library.symbols()));
    }

    /** Returns all that the library exports. */
    public SymbolLookup symbols() {
        return symbols;
    }

    /** Returns the name of the processor core that OpenBLAS chose its kernels for. */
    @SuppressWarnings("restricted") // The string's length is not known.
    public String core() {
        long name = Downcall.pinning(symbols.findOrThrow("openblas_get_corename"), List.of());
        return MemorySegment.ofAddress(name).reinterpret(Long.MAX_VALUE).getString(0);
    }

    /** Sets the thread count for every user of this copy of the library. */
    public void setThreads(int threads) {
        if (threads < 1) {
            throw new IllegalArgumentException("threads must be at least 1, but is " + threads);
        }
        Downcall.pinning(symbols.findOrThrow("openblas_set_num_threads"), List.of(Downcall.integer(threads)));
    }
}
