package org.covsketch.bench.peer;

import java.io.File;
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
import java.util.Map;
import java.util.Optional;
import org.covsketch.bench.harness.Command;
import org.covsketch.bench.harness.Measurer;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Check;

/** An earlier release, whose launcher an environment variable names. */
public enum Release {
    FIRST("COVSKETCH_FIRST_RELEASE", "0.1.0"),
    LATEST("COVSKETCH_RELEASE", "0.2.0");

    private final String variable;
    private final String version;

    Release(String variable, String version) {
        this.variable = variable;
        this.version = version;
    }

    /** Returns the launcher, once it has built itself and proved to be of this version. */
    public Optional<String> launcher(Measurer session) throws IOException, InterruptedException {
        String named = System.getenv().getOrDefault(variable, "");
        if (named.isEmpty()) {
            return Optional.empty();
        }
        String launcher = Path.of(named).toAbsolutePath().toString();
        String found = session.once(new Command(List.of(launcher, "--version"), Map.of()))
                .output()
                .strip();
        Check.that(found.contains(version), "%s must name the launcher of %s, not of %s", variable, this, found);
        return Optional.of(launcher);
    }

    /** Returns one of our commands on this release: with its launcher, or with its jars first on Java's class path. */
    public Optional<Command> inPlaceOfOurs(Measurer session, Command ours) throws IOException, InterruptedException {
        Optional<String> launcher = launcher(session);
        if (launcher.isEmpty()) {
            return Optional.empty();
        }
        List<String> words = new ArrayList<>(ours.words());
        int path = words.indexOf("-cp") + 1;
        words.set(path, path == 0 ? launcher.get() : jars() + "/*" + File.pathSeparator + words.get(path));
        return Optional.of(new Command(words, ours.environment()));
    }

    /** Its transform of a copy of one signal. */
    public Work hadamard(Matrix signal) {
        Matrix copy = signal.copy();
        try (DirectoryStream<Path> files = Files.newDirectoryStream(jars(), "*.jar")) {
            List<URL> jars = new ArrayList<>();
            for (Path jar : files) {
                jars.add(jar.toUri().toURL());
            }
            var loader = new URLClassLoader(jars.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
            Class<?> type = Class.forName("org.covsketch.transform.Transform", true, loader);
            Object transform = type.getMethod("hadamard", int.class).invoke(null, copy.data().length);
            MethodHandle apply = MethodHandles.publicLookup().unreflect(type.getMethod("apply", double[].class));
            MethodHandle bound = MethodHandles.insertArguments(apply, 0, transform, copy.data());
            return new Work(MethodHandleProxies.asInterfaceInstance(Runnable.class, bound), () -> copy);
        } catch (ReflectiveOperationException | IOException e) {
            throw new IllegalStateException("cannot load " + this + "; run its launcher once, so that it is built", e);
        }
    }

    /** An archive has its jars in lib, and a clone in the folder that the launcher last built. */
    private Path jars() throws IOException {
        Path root = Path.of(System.getenv(variable)).toRealPath().resolveSibling("..");
        Path builds = root.resolve("target/launcher"), stamp = builds.resolve("cli");
        return Files.exists(stamp) ? builds.resolve(Files.readString(stamp).strip()) : root.resolve("lib");
    }

    @Override
    public String toString() {
        return "release " + version;
    }
}
