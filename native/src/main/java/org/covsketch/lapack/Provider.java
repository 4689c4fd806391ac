package org.covsketch.lapack;

import dev.ludovic.netlib.blas.BLAS;
import dev.ludovic.netlib.blas.JavaBLAS;
import dev.ludovic.netlib.blas.NativeBLAS;
import dev.ludovic.netlib.lapack.JavaLAPACK;
import dev.ludovic.netlib.lapack.LAPACK;
import dev.ludovic.netlib.lapack.NativeLAPACK;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.netlib.util.intW;

/**
 * The BLAS and LAPACK in use: the user's own netlib settings, else the bundled OpenBLAS, else the system's, else Java.
 *
 * @param whyJava why native code is not in use, and the remedy
 */
record Provider(
        BLAS blas,
        LAPACK lapack,
        @Nullable OpenBlas openBlas,
        @Nullable String whyJava) {
    private static final String CHOICE = "covsketch.lapack";
    private static final String BLAS_SETTING = "dev.ludovic.netlib.blas.nativeLib";
    private static final String LAPACK_SETTING = "dev.ludovic.netlib.lapack.nativeLib";

    static Provider choose() {
        // netlib logs its own attempts; the library gives one warning instead.
        Logger netlib = Logger.getLogger("dev.ludovic.netlib");
        Level level = netlib.getLevel();
        netlib.setLevel(Level.OFF);
        try {
            return "java".equals(System.getProperty(CHOICE))
                    ? java("native LAPACK is turned off; remove -D" + CHOICE + "=java")
                    : tryNative();
        } finally {
            netlib.setLevel(level);
        }
    }

    private static Provider tryNative() {
        try {
            if (BundledLibrary.suitsThisPlatform()) {
                for (String setting : List.of(BLAS_SETTING, LAPACK_SETTING)) {
                    if (System.getProperty(setting) == null && System.getProperty(setting + "Path") == null) {
                        System.setProperty(
                                setting + "Path", BundledLibrary.unpack().toString());
                    }
                }
            }
            BLAS blas = NativeBLAS.getInstance();
            LAPACK lapack = NativeLAPACK.getInstance();
            String path = System.getProperty(LAPACK_SETTING + "Path");
            OpenBlas openBlas =
                    path == null ? null : OpenBlas.load(Path.of(path)).orElse(null);
            if (openBlas != null) {
                openBlas.setThreads(1);
            }
            return new Provider(blas, lapack, openBlas, null);
        } catch (IOException | RuntimeException | LinkageError e) {
            return java("native LAPACK did not load (" + e.getMessage() + "); set -D" + BLAS_SETTING + "Path and -D"
                    + LAPACK_SETTING + "Path to an OpenBLAS library");
        }
    }

    private static Provider java(String why) {
        LAPACK lapack = JavaLAPACK.getInstance();
        // The translated Fortran finds its machine constants on first use, and hangs if two threads do so at once.
        lapack.dlamch("E");
        double[] matrix = {4, 1, 2, 1, 5, 3, 2, 3, 6};
        lapack.dsyevd("V", "L", 3, matrix, 3, new double[3], new double[64], 64, new int[32], 32, new intW(0));
        return new Provider(JavaBLAS.getInstance(), lapack, null, why);
    }
}
