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
    public String core() {
        return text("openblas_get_corename");
    }

    /**
     * Returns how many calls may run at once. A build for t threads has max(50, 2t) buffers, of which its own threads
     * may hold t and each call takes one. Beyond those it prints a warning, and 512 further on it ends the process.
     */
    int mostCalls() {
        String config = text("openblas_get_config"), label = "MAX_THREADS=";
        int at = config.indexOf(label);
        int threads = at < 0
                ? 0
                : Integer.parseInt(config.substring(at + label.length()).split(" ", 2)[0]);
        return Math.max(50 - threads, threads);
    }

    /** Sets the thread count for every user of this copy of the library. */
    public void setThreads(int threads) {
        if (threads < 1) {
            throw new IllegalArgumentException("threads must be at least 1, but is " + threads);
        }
        Downcall.pinning(symbols.findOrThrow("openblas_set_num_threads"), List.of(Downcall.integer(threads)));
    }

    @SuppressWarnings("restricted") // The string's length is not known.
    private String text(String function) {
        long address = Downcall.pinning(symbols.findOrThrow(function), List.of());
        return MemorySegment.ofAddress(address).reinterpret(Long.MAX_VALUE).getString(0);
    }
}
