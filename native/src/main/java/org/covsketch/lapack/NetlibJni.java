package org.covsketch.lapack;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.module.ModuleDescriptor.Version;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/** Loads netlib's JNI binding onto libraries that are open already, where that is quiet and safe. */
final class NetlibJni {
    /** It is known to keep its library's symbols out of the host's sight. */
    private static final String OLDEST = "3.2.0";

    private static final String BINDING = "covsketch.binding";
    private static final String BLAS = NetlibLoader.BLAS + ".JNIBLAS", LAPACK = NetlibLoader.LAPACK + ".JNILAPACK";

    private final CompletableFuture<NetlibLoader> classes;

    /** Starts on netlib's classes, which are large enough to take as long as opening OpenBLAS does meanwhile. */
    NetlibJni() {
        String binding = System.getProperty(BINDING, "auto");
        if (!List.of("auto", "panama").contains(binding)) {
            throw new IllegalArgumentException("-D" + BINDING + " must be auto or panama, but is '" + binding + "'");
        }
        classes = binding.equals("panama")
                ? CompletableFuture.failedFuture(new Unavailable("-D" + BINDING + "=panama is set"))
                : CompletableFuture.supplyAsync(
                        NetlibJni::linkClasses,
                        task -> Thread.ofPlatform()
                                .daemon()
                                .name("covsketch-netlib")
                                .start(task));
    }

    /** Throws {@link Unavailable} with the reason why Panama must stand in. */
    NetlibRoutines bindTo(SharedLibrary blas, SharedLibrary lapack) {
        try {
            NetlibLoader loader = classes.join();
            return new NetlibRoutines(loader.calls(bind(loader, BLAS, blas), bind(loader, LAPACK, lapack)));
        } catch (ReflectiveOperationException | CompletionException | LinkageError e) {
            Throwable cause = e;
            while (cause.getCause() != null) {
                cause = cause.getCause();
            }
            throw cause instanceof Unavailable reason
                    ? reason
                    : new Unavailable("netlib's JNI library did not load (" + cause + ")");
        } finally {
            deleteMappedCopies();
        }
    }

    private static NetlibLoader linkClasses() {
        if (movesPinnedArrays(Runtime.version()) && mayUseG1()) {
            throw new Unavailable("G1 before JDK 25.0.3 may move an array that JNI is using (JDK-8377811)");
        }
        try {
            var loader = new NetlibLoader();
            for (String artifact : List.of("blas", "lapack")) {
                Optional<String> version = loader.version(artifact);
                if (version.isEmpty() || Version.parse(version.get()).compareTo(Version.parse(OLDEST)) < 0) {
                    throw new Unavailable("dev.ludovic.netlib:" + artifact + " " + OLDEST + " or later was not found");
                }
            }
            if (NetlibJni.class.getModule().isNamed()) {
                loader.shareNativeAccess();
            }
            for (String type : List.of(LAPACK, BLAS)) {
                // Reflection links a class without initialising it.
                var _ = loader.loadClass(type).getDeclaredMethods();
            }
            return loader;
        } catch (IOException | ClassNotFoundException e) {
            throw new CompletionException(e);
        }
    }

    /** Panama's calls are safe from this fault, because no collection can start during one that pins. */
    static boolean movesPinnedArrays(Runtime.Version jdk) {
        return jdk.feature() == 25 && jdk.update() < 3;
    }

    private static boolean mayUseG1() {
        return ModuleLayer.boot().findModule("java.management").isEmpty()
                || ManagementFactory.getGarbageCollectorMXBeans().stream()
                        .anyMatch(collector -> collector.getName().startsWith("G1"));
    }

    /** A system property is the only way to name netlib's library, and it is read as the class is initialised. */
    private static Object bind(NetlibLoader loader, String type, SharedLibrary library)
            throws ReflectiveOperationException {
        String property = type.substring(0, type.lastIndexOf('.')).concat(".nativeLibPath");
        String before = System.setProperty(property, library.name());
        try {
            return loader.implementation(type);
        } finally {
            if (before == null) {
                System.clearProperty(property);
            } else {
                System.setProperty(property, before);
            }
        }
    }

    /** netlib unpacks its JNI libraries to temporary files, which a process that is killed would leave behind. */
    private static void deleteMappedCopies() {
        try {
            for (String mapping : Files.readAllLines(Path.of("/proc/self/maps"), ISO_8859_1)) {
                if (mapping.contains("/libnetlib") && mapping.matches(".*/libnetlib(blas|lapack)jni\\d+\\.so")) {
                    var _ = new File(mapping.substring(mapping.indexOf('/'))).delete();
                }
            }
        } catch (IOException notLinux) {
            // netlib deletes them when the JVM exits.
        }
    }

    static final class Unavailable extends RuntimeException {
        private static final long serialVersionUID = 1;

        Unavailable(String reason) {
            super(reason);
        }
    }
}
