package org.covsketch.lapack;

import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.lang.module.ModuleFinder;
import java.lang.module.ModuleReader;
import java.lang.module.ModuleReference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Unpacks OpenBLAS from its Maven artifact into the user's cache, once. */
final class BundledLibrary {
    private static final String VERSION = "0.3.31-1.5.13";
    private static final String RESOURCES = "org/bytedeco/openblas/linux-x86_64/";
    private static final String MODULE = "org.bytedeco.openblas.linux.x86_64";
    private static final String OPENBLAS = "libopenblas.so.0";
    private static final List<String> FILES =
            List.of("libgcc_s.so.1", "libquadmath.so.0", "libgfortran.so.5", OPENBLAS);

    private BundledLibrary() {}

    static boolean suitsThisPlatform() {
        return "Linux".equals(System.getProperty("os.name")) && "amd64".equals(System.getProperty("os.arch"));
    }

    /** Returns the path of the library, with the runtime libraries that it needs beside it. */
    static Path unpack() throws IOException {
        try {
            return unpackInto(Files.createDirectories(cache().resolve("covsketch", "openblas-" + VERSION)));
        } catch (IOException unwritableCache) {
            Path folder = Files.createTempDirectory("covsketch-openblas");
            folder.toFile().deleteOnExit();
            FILES.forEach(name -> folder.resolve(name).toFile().deleteOnExit());
            return unpackInto(folder);
        }
    }

    private static Path cache() throws IOException {
        String chosen = System.getenv("XDG_CACHE_HOME");
        Path cache = chosen == null || chosen.isEmpty()
                ? Path.of(System.getProperty("user.home"), ".cache")
                : Path.of(chosen);
        if (!cache.isAbsolute()) {
            throw new FileNotFoundException("no home folder");
        }
        return cache;
    }

    private static Path unpackInto(Path folder) throws IOException {
        for (String name : FILES) {
            if (!Files.exists(folder.resolve(name))) {
                // Another JVM may be loading the file, so it appears whole or not at all.
                Path partial = Files.createTempFile(folder, name, ".part");
                try {
                    copy(RESOURCES + name, partial);
                    Files.move(partial, folder.resolve(name), StandardCopyOption.ATOMIC_MOVE);
                } finally {
                    Files.deleteIfExists(partial);
                }
            }
        }
        return folder.resolve(OPENBLAS);
    }

    private static void copy(String resource, Path target) throws IOException {
        try (InputStream onClassPath = BundledLibrary.class.getClassLoader().getResourceAsStream(resource)) {
            if (onClassPath != null) {
                Files.copy(onClassPath, target, StandardCopyOption.REPLACE_EXISTING);
                return;
            }
        }
        var absent = new FileNotFoundException("org.bytedeco:openblas:" + VERSION + ":linux-x86_64 is missing");
        try (ModuleReader module = onModulePath().orElseThrow(() -> absent).open();
                InputStream content = module.open(resource).orElseThrow(() -> absent)) {
            Files.copy(content, target, StandardCopyOption.REPLACE_EXISTING);
        }
    }

    /** Nothing can require the artifact's module without all of JavaCPP, so it is read unresolved. */
    private static Optional<ModuleReference> onModulePath() {
        Path[] entries = Arrays.stream(System.getProperty("jdk.module.path", "").split(File.pathSeparator, -1))
                .filter(entry -> !entry.isEmpty())
                .map(Path::of)
                .toArray(Path[]::new);
        return ModuleFinder.of(entries).find(MODULE);
    }
}
