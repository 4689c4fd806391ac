package org.covsketch.lapack;

import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The BLAS and LAPACK in use: those that the user names, else the bundled OpenBLAS, else the system's, else Java.
 *
 * <p>netlib's classes are never touched, since they make one choice for the whole process, and that is the host's.
 *
 * @param lapack the native library that LAPACK comes from
 * @param whyJava why native code is not in use, and the remedy
 */
record Provider(
        Routines routines,
        @Nullable SharedLibrary lapack,
        @Nullable String whyJava) {
    private static final String CHOICE = "covsketch.lapack";
    private static final String BLAS_PATH = "dev.ludovic.netlib.blas.nativeLibPath";
    private static final String LAPACK_PATH = "dev.ludovic.netlib.lapack.nativeLibPath";

    private static volatile @Nullable Provider chosen;

    /** Chooses at the first call. While the settings cannot be met, each call throws {@link IllegalArgumentException}. */
    static Provider get() {
        Provider provider = chosen;
        return provider == null ? chooseOnce() : provider;
    }

    private static synchronized Provider chooseOnce() {
        Provider provider = chosen;
        if (provider == null) {
            provider = choose(System.getProperty(CHOICE, "auto"));
            chosen = provider;
        }
        return provider;
    }

    private static Provider choose(String choice) {
        try {
            return switch (choice) {
                case "auto", "native" -> loadNative();
                case "java" -> java("native LAPACK is turned off; remove -D" + CHOICE + "=java");
                default ->
                    throw new IllegalArgumentException(
                            "-D" + CHOICE + " must be auto, native or java, but is '" + choice + "'");
            };
        } catch (NotLoaded e) {
            if (choice.equals("native")) {
                throw new IllegalArgumentException("-D" + CHOICE + "=native is set, but " + e.getMessage(), e);
            }
            return java(String.valueOf(e.getMessage()));
        }
    }

    private static Provider java(String why) {
        return new Provider(new JavaRoutines(), null, why);
    }

    private static Provider loadNative() throws NotLoaded {
        try {
            SharedLibrary blas = namedBy(BLAS_PATH), lapack = namedBy(LAPACK_PATH);
            if (blas == null || lapack == null) {
                SharedLibrary standard = bundledOrSystem(Platform.current());
                return of(blas == null ? standard : blas, lapack == null ? standard : lapack);
            }
            return of(blas, lapack);
        } catch (IllegalCallerException e) {
            Module module = Provider.class.getModule();
            String name = module.isNamed() ? module.getName() : "ALL-UNNAMED";
            throw new NotLoaded("native access is denied", "start Java with --enable-native-access=" + name);
        } catch (UnsupportedOperationException e) {
            throw new NotLoaded("this JVM cannot call native code", "use one that has the foreign linker");
        }
    }

    private static Provider of(SharedLibrary blas, SharedLibrary lapack) throws NotLoaded {
        try {
            return new Provider(new NativeRoutines(blas.symbols(), lapack.symbols()), lapack, null);
        } catch (IllegalArgumentException e) {
            throw new NotLoaded(
                    e.getMessage(), "point -D" + BLAS_PATH + " at a BLAS and -D" + LAPACK_PATH + " at a LAPACK");
        }
    }

    private static @Nullable SharedLibrary namedBy(String setting) throws NotLoaded {
        String path = System.getProperty(setting, "");
        try {
            return path.isEmpty() ? null : onOneThread(SharedLibrary.load(path));
        } catch (IllegalArgumentException e) {
            throw new NotLoaded(e.getMessage(), "correct or remove -D" + setting);
        }
    }

    private static SharedLibrary bundledOrSystem(Platform platform) throws NotLoaded {
        Optional<BundledLibrary> bundled = BundledLibrary.find(platform);
        try {
            // The host may be using the system's library too, so its threads are left as they are.
            return bundled.isPresent()
                    ? onOneThread(bundled.get().load())
                    : SharedLibrary.load(platform.systemLapack());
        } catch (IOException e) {
            throw new NotLoaded(
                    e.getMessage(),
                    "point XDG_CACHE_HOME or -Djava.io.tmpdir at a folder that can be written and is not mounted noexec");
        } catch (IllegalArgumentException e) {
            String artifact = "org.bytedeco:openblas:" + BundledLibrary.VERSION + ":" + platform.classifier();
            String own = "point -D" + BLAS_PATH + " and -D" + LAPACK_PATH + " at an OpenBLAS built for this system";
            throw bundled.isEmpty()
                    ? new NotLoaded(artifact + " is missing", "add it to the class path")
                    : new NotLoaded(e.getMessage(), platform.isLinux() ? "use glibc 2.34 or later, or " + own : own);
        }
    }

    /** ForkJoin does the parallel work, and OpenBLAS's results would depend on its own thread count. */
    private static SharedLibrary onOneThread(SharedLibrary library) {
        OpenBlas.of(library).ifPresent(openBlas -> openBlas.setThreads(1));
        return library;
    }

    private static final class NotLoaded extends Exception {
        private static final long serialVersionUID = 1;

        NotLoaded(@Nullable String cause, String remedy) {
            super("native LAPACK did not load (" + cause + "); " + remedy);
        }
    }
}
