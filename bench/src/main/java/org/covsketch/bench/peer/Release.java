package org.covsketch.bench.peer;

import java.io.IOException;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.covsketch.matrix.Matrix;

/** The library of release 0.1.0, from the jars of the launcher that {@code COVSKETCH_RELEASE} names. */
public final class FirstRelease {
    private FirstRelease() {}

    public static boolean isPresent() {
        return System.getenv("COVSKETCH_RELEASE") != null;
    }

    /** Its transform of a copy of one signal. */
    public static Work hadamard(Matrix signal) {
        Matrix copy = signal.copy();
        try {
            Class<?> type = Class.forName("org.covsketch.transform.Transform", true, loader());
            Object transform = type.getMethod("hadamard", int.class).invoke(null, copy.data().length);
            MethodHandle apply = MethodHandles.publicLookup().unreflect(type.getMethod("apply", double[].class));
            MethodHandle bound = MethodHandles.insertArguments(apply, 0, transform, copy.data());
            return new Work(MethodHandleProxies.asInterfaceInstance(Runnable.class, bound), () -> copy);
        } catch (ReflectiveOperationException | IOException e) {
            throw new IllegalStateException("cannot load the release; run its launcher once, so that it is built", e);
        }
    }

    /** An archive has its jars in lib, and a clone in the folder that the launcher last built. */
    private static ClassLoader loader() throws IOException {
        Path root = Path.of(System.getenv("COVSKETCH_RELEASE")).toRealPath().resolveSibling("..");
        Path builds = root.resolve("target/launcher"), stamp = builds.resolve("cli");
        List<URL> jars = new ArrayList<>();
        Path folder =
                Files.exists(stamp) ? builds.resolve(Files.readString(stamp).strip()) : root.resolve("lib");
        try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, "*.jar")) {
            for (Path jar : files) {
                jars.add(jar.toUri().toURL());
            }
        }
        return new URLClassLoader(jars.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
    }
}
