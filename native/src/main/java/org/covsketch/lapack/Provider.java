package org.covsketch.lapack;

import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The BLAS and LAPACK in use: those that the user names, else the bundled OpenBLAS, else the system's, else Java.
 *
 * @param lapack the native library that LAPACK comes from
 * @param whyJava why native code is not in use, and the remedy
 * @param whyPanama why native code is called without netlib
 */
record Provider(
        Routines routines,
        @Nullable SharedLibrary lapack,
        @Nullable String whyJava,
        @Nullable String whyPanama) {
    private static final String CHOICE = "covsketch.lapack";
    private static final String BLAS_PATH = NetlibLoader.BLAS + ".nativeLibPath";
    private static final String LAPACK_PATH = NetlibLoader.LAPACK + ".nativeLibPath";

    private static volatile @Nullable Provider chosen;

    /** Chooses at the first call. While the settings cannot be met, each call throws {@link IllegalArgumentException}. */
    static Provider get() {
        Provider provider = chosen;
        return provider == null ? chooseOnce() : provider;
    }

    private static Provider chooseOnce() {
        // Every copy of this class in the JVM shares the string, so none takes another's passing property for the
        // user's.
        synchronized (CHOICE) {
            Provider provider = chosen;
            if (provider == null) {
                provider = choose(System.getProperty(CHOICE, "auto"));
                chosen = provider;
            }
            return provider;
        }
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
        return new Provider(NetlibRoutines.inJava(), null, why, null);
    }

    private static Provider loadNative() throws NotLoaded {
        var netlib = new NetlibJni();
        try {
            SharedLibrary blas = namedBy(BLAS_PATH), lapack = namedBy(LAPACK_PATH);
            if (blas != null && lapack != null) {
                return of(blas, lapack, netlib);
            }
            Platform platform = Platform.current();
            Optional<SharedLibrary> bundled = bundled(platform);
            if (blas == null) {
                blas = bundled.isPresent() ? bundled.get() : system(NetlibLoader.BLAS, platform);
            }
            if (lapack == null) {
                lapack = bundled.isPresent() ? bundled.get() : system(NetlibLoader.LAPACK, platform);
            }
            return of(blas, lapack, netlib);
        } catch (IllegalCallerException e) {
            Module module = Provider.class.getModule();
            String name = module.isNamed() ? module.getName() : "ALL-UNNAMED";
            throw new NotLoaded("native access is denied", "start Java with --enable-native-access=" + name);
        } catch (UnsupportedOperationException e) {
            throw new NotLoaded("this JVM cannot call native code", "use one that has the foreign linker");
        }
    }

    private static Provider of(SharedLibrary blas, SharedLibrary lapack, NetlibJni netlib) throws NotLoaded {
        PanamaRoutines panama;
        try {
            panama = new PanamaRoutines(blas.symbols(), lapack.symbols());
        } catch (IllegalArgumentException e) {
            throw new NotLoaded(
                    e.getMessage(), "point -D" + BLAS_PATH + " at a BLAS and -D" + LAPACK_PATH + " at a LAPACK");
        }
        int mostCalls = Math.min(mostCalls(blas), mostCalls(lapack));
        try {
            return new Provider(new NativeRoutines(netlib.bindTo(blas, lapack), panama, mostCalls), lapack, null, null);
        } catch (NetlibJni.Unavailable e) {
            return new Provider(new NativeRoutines(null, panama, mostCalls), lapack, null, e.getMessage());
        }
    }

    private static int mostCalls(SharedLibrary library) {
        return OpenBlas.of(library).map(OpenBlas::mostCalls).orElse(Integer.MAX_VALUE);
    }

    private static @Nullable SharedLibrary namedBy(String setting) throws NotLoaded {
        String path = System.getProperty(setting, "");
        try {
            return path.isEmpty() ? null : onOneThread(SharedLibrary.load(path));
        } catch (IllegalArgumentException e) {
            throw new NotLoaded(e.getMessage(), "correct or remove -D" + setting);
        }
    }

    private static Optional<SharedLibrary> bundled(Platform platform) throws NotLoaded {
        Optional<BundledLibrary> bundled = BundledLibrary.find(platform);
        try {
            return bundled.isEmpty()
                    ? Optional.empty()
                    : Optional.of(onOneThread(bundled.get().load()));
        } catch (IOException e) {
            throw new NotLoaded(
                    e.getMessage(),
                    "point XDG_CACHE_HOME or -Djava.io.tmpdir at a folder that can be written and is not mounted noexec");
        } catch (IllegalArgumentException e) {
            String own = "point -D" + BLAS_PATH + " and -D" + LAPACK_PATH + " at an OpenBLAS built for this system";
            throw new NotLoaded(e.getMessage(), platform.isLinux() ? "use glibc 2.34 or later, or " + own : own);
        }
    }

    /**
     * Opens the library that netlib would choose. netlib itself would complain on standard error if there were none.
     * The host may be using the library too, so its threads are left as they are.
     */
    private static SharedLibrary system(String netlibPackage, Platform platform) throws NotLoaded {
        try {
            return SharedLibrary.load(System.getProperty(netlibPackage + ".nativeLib", platform.systemLapack()));
        } catch (IllegalArgumentException e) {
            String artifact = "org.bytedeco:openblas:" + BundledLibrary.VERSION + ":" + platform.classifier();
            throw new NotLoaded(artifact + " is missing, and " + e.getMessage(), "add the jar to the class path");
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
