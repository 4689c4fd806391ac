package org.covsketch.lapack;

import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.SequencedMap;
import java.util.stream.Stream;
import java.util.zip.CRC32;

/** OpenBLAS from bytedeco's jar, unpacked into the user's cache or else into a temporary folder. */
final class BundledLibrary {
    static final String VERSION = "0.3.31-1.5.13";

    private final Platform platform;

    /** The files to load, in order. OpenBLAS is the last. */
    private final SequencedMap<String, URL> files;

    private BundledLibrary(Platform platform, SequencedMap<String, URL> files) {
        this.platform = platform;
        this.files = files;
    }

    /** Returns the library, if the jar for this platform is there. */
    static Optional<BundledLibrary> find(Platform platform) {
        ClassLoader loader = SideJar.loaderOf(
                "org.bytedeco.openblas." + platform.classifier().replace('-', '.'));
        SequencedMap<String, URL> files = new LinkedHashMap<>();
        for (String name : Stream.concat(platform.runtimes().stream(), Stream.of(platform.openBlas()))
                .toList()) {
            URL file = loader.getResource("org/bytedeco/openblas/" + platform.classifier() + "/" + name);
            if (file != null) {
                files.put(name, file);
            }
        }
        return files.containsKey(platform.openBlas())
                ? Optional.of(new BundledLibrary(platform, files))
                : Optional.empty();
    }

    /** Throws {@link IOException} if neither the cache nor the temporary folder can hold code that may run. */
    SharedLibrary load() throws IOException {
        try {
            return loadFrom(Files.createDirectories(cache().resolve("covsketch", folderName())));
        } catch (IOException inCache) {
            try {
                return loadFromTemporaryFolder();
            } catch (IOException inTemporaryFolder) {
                throw new IOException("cache: " + inCache + "; temporary folder: " + inTemporaryFolder, inCache);
            }
        }
    }

    private SharedLibrary loadFromTemporaryFolder() throws IOException {
        Path folder = Files.createTempDirectory("covsketch-openblas");
        try {
            return loadFrom(folder);
        } finally {
            // A loaded library outlives its file, so nothing is left however the process ends. Windows may refuse.
            try (Stream<Path> unpacked = Files.list(folder)) {
                Stream.concat(unpacked, Stream.of(folder))
                        .forEach(path -> path.toFile().delete());
            }
        }
    }

    private SharedLibrary loadFrom(Path folder) throws IOException {
        for (Map.Entry<String, URL> file : files.entrySet()) {
            if (!isIntact(folder.resolve(file.getKey()))) {
                unpack(file.getValue(), folder.resolve(file.getKey()));
            }
        }
        // The runtimes do not know where each other lie, so each is loaded by path before anything asks for it by name.
        return files.keySet().stream()
                .map(name -> SharedLibrary.load(folder.resolve(name).toString()))
                .toList()
                .getLast();
    }

    /** Another JVM may be loading the file, so it appears whole or not at all. */
    private void unpack(URL source, Path target) throws IOException {
        Path partial = Files.createTempFile(target.getParent(), "library", ".part");
        try {
            // An image may fill its cache as one user and run as another.
            partial.toFile().setReadable(true, false);
            if (!partial.toFile().setExecutable(true, false) || !Files.isExecutable(partial)) {
                throw new IOException(target.getParent() + " is mounted noexec");
            }
            try (InputStream in = source.openStream();
                    var out = Files.newOutputStream(partial)) {
                in.transferTo(out);
            }
            if (platform.isLinux()) {
                isolate(partial, target.endsWith(platform.openBlas()));
            }
            Files.writeString(checksumFile(target), checksum(partial));
            Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(partial);
        }
    }

    private void isolate(Path file, boolean isOpenBlas) throws IOException {
        try (var library = new ElfLibrary(file)) {
            library.rename(files.keySet());
            if (isOpenBlas) {
                library.bindToItself();
            }
        }
    }

    /** The host may have settled on another version of the jar, which then gets a folder of its own. */
    private String folderName() throws IOException {
        long fingerprint = 0;
        for (URL file : files.values()) {
            fingerprint = 31 * fingerprint + file.openConnection().getContentLengthLong();
        }
        return "openblas-" + platform.classifier() + "-" + Long.toHexString(fingerprint);
    }

    /** Loading a damaged library would kill the JVM. */
    private static boolean isIntact(Path file) {
        try {
            return Files.isExecutable(file)
                    && Files.readString(checksumFile(file)).equals(checksum(file));
        } catch (IOException unreadable) {
            return false;
        }
    }

    private static Path checksumFile(Path file) {
        return file.resolveSibling(file.getFileName() + ".crc32");
    }

    private static String checksum(Path file) throws IOException {
        var sum = new CRC32();
        byte[] buffer = new byte[1 << 17];
        try (InputStream in = Files.newInputStream(file)) {
            for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
                sum.update(buffer, 0, count);
            }
        }
        return Long.toHexString(sum.getValue());
    }

    private static Path cache() throws IOException {
        String chosen = System.getenv("XDG_CACHE_HOME");
        Path cache = chosen == null || chosen.isEmpty()
                ? Path.of(System.getProperty("user.home"), ".cache")
                : Path.of(chosen);
        if (!cache.isAbsolute()) {
            throw new IOException("no home folder");
        }
        return cache;
    }
}
