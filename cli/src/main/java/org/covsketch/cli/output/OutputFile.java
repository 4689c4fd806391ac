package org.covsketch.cli.output;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * An output that is written to a temporary file beside its target, and moved into place by {@link #commit}.
 *
 * <p>Closing without a commit, or the JVM's shutdown, removes the temporary file and leaves the target as it was. A
 * link is followed, and stays a link. A name that ends in {@code .gz} is compressed. {@code -} (standard output),
 * devices and pipes cannot be replaced, so are written directly. Failures are {@link IllegalArgumentException}s.
 */
public final class OutputFile implements AutoCloseable {
    private static final int BUFFER = 1 << 16;
    private static final int MOST_LINKS = 40;
    private static final Set<Path> UNFINISHED = ConcurrentHashMap.newKeySet();

    static {
        Runtime.getRuntime().addShutdownHook(new Thread(() -> UNFINISHED.forEach(OutputFile::discard)));
    }

    private final Path path;
    private final @Nullable Path temporary;
    private final OutputStream stream;

    private OutputFile(Path path, @Nullable Path temporary, OutputStream sink) throws IOException {
        this.path = path;
        this.temporary = temporary;
        boolean compressed = path.toString().toLowerCase(Locale.ROOT).endsWith(".gz");
        this.stream = new BufferedOutputStream(compressed ? new GZIPOutputStream(sink, BUFFER) : sink, BUFFER);
    }

    /** Starts an output. */
    public static OutputFile open(Path path) {
        try {
            if (isStandardOutput(path)) {
                return new OutputFile(path, null, new StandardOutput());
            }
            if (isStream(path)) {
                return new OutputFile(path, null, Files.newOutputStream(path, StandardOpenOption.APPEND));
            }
            Path target = destination(path);
            // Files.createTempFile would make the output private to its owner, whatever the umask.
            Path temporary = target.resolveSibling(".covsketch-" + UUID.randomUUID() + ".tmp");
            UNFINISHED.add(temporary);
            OutputStream sink = Files.newOutputStream(temporary, StandardOpenOption.CREATE_NEW);
            if (Files.exists(target) && Files.getFileAttributeView(target, PosixFileAttributeView.class) != null) {
                Files.setPosixFilePermissions(temporary, Files.getPosixFilePermissions(target));
            }
            return new OutputFile(path, temporary, sink);
        } catch (IOException e) {
            throw FileErrors.writing(path, e);
        }
    }

    /** Writes and commits a whole output. */
    public static void write(Path path, Content content) {
        try (OutputFile output = open(path)) {
            output.append(content);
            output.commit();
        }
    }

    /**
     * Refuses, before any work is done, an output that is a directory, cannot be written, or is the same file as an
     * input or another output. Nulls, which stand for options that were not given, are skipped.
     */
    public static void check(
            Collection<? extends @Nullable Path> inputs, Collection<? extends @Nullable Path> outputs) {
        List<Path> checked = new ArrayList<>();
        for (Path output : outputs) {
            if (output == null) {
                continue;
            }
            try {
                refuseSame(output, checked, "the output");
                checked.add(output);
                if (!isStandardOutput(output)) {
                    refuseSame(output, inputs, "the input");
                    requireWritable(output);
                }
            } catch (IOException e) {
                throw FileErrors.writing(output, e);
            }
        }
    }

    /** Whether the path stands for standard output. */
    public static boolean isStandardOutput(Path path) {
        return path.toString().equals("-") || path.toString().equals("/dev/stdout");
    }

    /** Returns the buffered stream, which {@link #commit} closes. */
    public OutputStream stream() {
        return stream;
    }

    /** Adds to the output. */
    public void append(Content content) {
        try {
            content.writeTo(stream);
        } catch (IOException e) {
            throw FileErrors.writing(path, e);
        } catch (UncheckedIOException e) {
            throw FileErrors.writing(path, Objects.requireNonNull(e.getCause()));
        }
    }

    /** Finishes the output and moves it into place. */
    public void commit() {
        append(out -> {
            out.close();
            if (temporary != null) {
                Files.move(temporary, destination(path), StandardCopyOption.ATOMIC_MOVE);
            }
        });
    }

    @Override
    public void close() {
        try {
            stream.close();
        } catch (IOException _) {
            // Only an abandoned output is still open, and the failure that abandoned it is the one to report.
        }
        if (temporary != null) {
            discard(temporary);
        }
    }

    private static void refuseSame(Path output, Collection<? extends @Nullable Path> others, String role)
            throws IOException {
        for (Path other : others) {
            if (other != null && isSame(output, other)) {
                throw new IOException("it would overwrite " + role + " " + other + "; choose another name");
            }
        }
    }

    private static boolean isSame(Path output, Path other) throws IOException {
        if (isStandardOutput(output) || isStandardOutput(other)) {
            return isStandardOutput(output) && isStandardOutput(other);
        }
        if (Files.exists(output)) {
            return Files.isRegularFile(output) && Files.exists(other) && Files.isSameFile(output, other);
        }
        return Files.isDirectory(other.toAbsolutePath().resolveSibling("."))
                && !Files.exists(other)
                && destination(output).equals(destination(other));
    }

    private static void requireWritable(Path output) throws IOException {
        if (Files.isDirectory(output)) {
            throw new IOException("it is a directory");
        }
        if (Files.exists(output) && !Files.isWritable(output)) {
            throw new AccessDeniedException(output.toString());
        }
        if (!isStream(output)) {
            open(output).close();
        }
    }

    private static boolean isStream(Path path) {
        return path.startsWith("/dev/fd")
                || path.startsWith("/dev/stderr")
                || (Files.exists(path) && !Files.isRegularFile(path));
    }

    /** Follows links to the file to replace, which need not exist yet. */
    private static Path destination(Path path) throws IOException {
        Path target = path.toAbsolutePath();
        for (int links = 0; Files.isSymbolicLink(target); links++) {
            if (links == MOST_LINKS) {
                throw new IOException("its links form a loop");
            }
            target = target.resolveSibling(Files.readSymbolicLink(target));
        }
        Path real = target.resolveSibling(".").toRealPath().resolve(String.valueOf(target.getFileName()));
        try {
            return real.toRealPath();
        } catch (NoSuchFileException _) {
            return real;
        }
    }

    private static void discard(Path temporary) {
        try {
            Files.deleteIfExists(temporary);
            UNFINISHED.remove(temporary);
        } catch (IOException _) {
            // It stays listed, so is tried again at shutdown.
        }
    }

    /** Something that writes itself to a stream. */
    @FunctionalInterface
    public interface Content {
        /** Writes the bytes. */
        void writeTo(OutputStream out) throws IOException;
    }

    /** Stays open, and reports the failures that {@code System.out} hides. */
    private static final class StandardOutput extends OutputStream {
        @Override
        public void write(int value) throws IOException {
            write(new byte[] {(byte) value}, 0, 1);
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
            System.out.write(bytes, offset, length);
            if (System.out.checkError()) {
                throw new IOException("standard output is closed or full");
            }
        }
    }
}
