package org.covsketch.lapack;

import java.io.File;
import java.io.UncheckedIOException;
import java.lang.module.ModuleFinder;
import java.lang.module.ModuleReference;
import java.lang.module.ResolvedModule;
import java.net.MalformedURLException;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Reaches jars that this module cannot require: OpenBLAS's would need all of JavaCPP, and {@code jlink} refuses
 * netlib's, which have no descriptors. They may lie on the class path, or unresolved on the module path.
 */
final class SideJar {
    private SideJar() {}

    /** Returns a loader that sees this module's resources, and the jars of these module names if any does. */
    static ClassLoader loaderOf(String... modules) {
        ClassLoader ours = SideJar.class.getClassLoader();
        Path[] places = Stream.concat(modulePath(), folderOfLayer().stream()).toArray(Path[]::new);
        if (places.length == 0) {
            return ours;
        }
        ModuleFinder finder = ModuleFinder.of(places);
        URL[] jars = Stream.of(modules)
                .flatMap(module -> finder.find(module).flatMap(ModuleReference::location).stream())
                .map(SideJar::url)
                .toArray(URL[]::new);
        return new URLClassLoader(jars, ours);
    }

    private static URL url(URI location) {
        try {
            return location.toURL();
        } catch (MalformedURLException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Stream<Path> modulePath() {
        return Arrays.stream(System.getProperty("jdk.module.path", "").split(File.pathSeparator, -1))
                .filter(entry -> !entry.isEmpty())
                .map(Path::of);
    }

    /** A layer of the host's own has no module path, so the jar is looked for beside this module's. */
    private static Optional<Path> folderOfLayer() {
        Module ours = SideJar.class.getModule();
        return Optional.ofNullable(ours.getLayer())
                .filter(layer -> !layer.equals(ModuleLayer.boot()))
                .flatMap(layer -> layer.configuration().findModule(ours.getName()))
                .map(ResolvedModule::reference)
                .flatMap(ModuleReference::location)
                .filter(location -> "file".equals(location.getScheme()))
                .map(location -> Path.of(location).getParent());
    }
}
