package org.covsketch;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.covsketch.lapack.Lapack;
import org.covsketch.lapack.OpenBlas;
import org.covsketch.simd.Simd;

/**
 * The code that does the arithmetic in this JVM. Every back end gives the same results, to rounding.
 *
 * <p>If the system property {@code covsketch.lapack}, {@code covsketch.binding} or {@code covsketch.vectorBits} has an
 * unknown value, or the first is {@code native} and that does not load, {@link #slowdowns} and every fit throw {@link IllegalArgumentException}.
 */
public final class Backend {
    private Backend() {}

    /** Returns the width of the Vector API loops, or 0 when the loops are scalar. */
    public static int vectorBits() {
        return Simd.bits();
    }

    /** Returns whether LAPACK is native code. */
    public static boolean hasNativeLapack() {
        return Lapack.whyJava().isEmpty();
    }

    /**
     * Returns how LAPACK is called: {@code "netlib"} for dev.ludovic.netlib, in native code or in Java, or {@code
     * "panama"} where the foreign function API stands in for netlib's JNI library.
     */
    public static String lapackBinding() {
        return Lapack.whyPanama().isEmpty() ? "netlib" : "panama";
    }

    /** Returns the processor core that OpenBLAS chose its kernels for, when LAPACK is OpenBLAS. */
    public static Optional<String> openBlasCore() {
        return Lapack.openBlas().map(OpenBlas::core);
    }

    /**
     * Returns what keeps this JVM off the fast path, each cause with its remedy. The first fit or inversion logs them
     * as one warning to the logger {@code org.covsketch}.
     */
    public static List<String> slowdowns() {
        return Stream.concat(Simd.whyScalar().stream(), Lapack.whyJava().stream())
                .toList();
    }
}
