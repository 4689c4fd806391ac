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
 * Reaches a jar that this module cannot require: OpenBLAS's would need all of JavaCPP, and F2J's has no descriptor. It
 * may lie on the class path, or unresolved on the module path.
 */
final class SideJar {
    private SideJar() {}

    /** Returns a loader that sees the jar of this module name, if any does. */
    static ClassLoader loaderOf(String module) {
        ClassLoader ours = SideJar.class.getClassLoader();
        Path[] places = Stream.concat(modulePath(), folderOfLayer().stream()).toArray(Path[]::new);
        Optional<URI> jar = places.length == 0
                ? Optional.empty()
                : ModuleFinder.of(places).find(module).flatMap(ModuleReference::location);
        try {
            return jar.isEmpty()
                    ? ours
                    : new URLClassLoader(new URL[] {jar.get().toURL()}, ours);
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
