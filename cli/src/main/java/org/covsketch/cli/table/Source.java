package org.covsketch.cli.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.Reader;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.zip.GZIPInputStream;
import org.covsketch.cli.output.FileErrors;
import org.jspecify.annotations.Nullable;

/** A file or standard input as text that can be read more than once, whatever its compression and encoding. */
public final class Source {
    static final int HEAD_LENGTH = 1 << 16;

    private static final int BUFFER = 1 << 16;

    /** Gzip shrinks nothing by more than this. */
    private static final int BEST_COMPRESSION = 1032;

    private final String name;
    private final Path file;
    private final @Nullable Charset encoding;
    private final Consumer<String> warnings;
    private final Set<String> warned = ConcurrentHashMap.newKeySet();
    private @Nullable String head;

    private Source(String name, Path file, @Nullable Charset encoding, Consumer<String> warnings) {
        this.name = name;
        this.file = file;
        this.encoding = encoding;
        this.warnings = warnings;
    }

    /** Returns the source at a path, or standard input for {@code -}. A pipe is copied to a temporary file. */
    public static Source of(Path path, @Nullable Charset encoding, Consumer<String> warnings) {
        boolean standardInput = path.toString().equals("-");
        String name = standardInput ? "standard input" : path.toString();
        try {
            if (standardInput) {
                return new Source(name, spool(System.in), encoding, warnings);
            }
            if (Files.isRegularFile(path)) {
                return new Source(name, path, encoding, warnings);
            }
            if (Files.isDirectory(path)) {
                throw new IOException("it is a directory");
            }
            try (InputStream pipe = Files.newInputStream(path)) {
                return new Source(name, spool(pipe), encoding, warnings);
            }
        } catch (IOException e) {
            throw FileErrors.reading(name, e);
        }
    }

    /** Returns a regular file with the decompressed bytes: the source's own, or else a temporary one. */
    public Path plainFile() throws IOException {
        try (InputStream raw = new BufferedInputStream(Files.newInputStream(file))) {
            return isGzip(raw) ? spool(new GZIPInputStream(raw, BUFFER)) : file;
        }
    }

    /** Returns a bound on the length of the text, against which to check the sizes that it declares. */
    public long mostCharacters() throws IOException {
        try (InputStream raw = new BufferedInputStream(Files.newInputStream(file))) {
            return Files.size(file) * (isGzip(raw) ? BEST_COMPRESSION : 1);
        }
    }

    /** Opens the text from its start. */
    public Reader open() throws IOException {
        InputStream in = openBytes();
        try {
            return decode(in);
        } catch (IOException e) {
            in.close();
            throw e;
        }
    }

    /** Returns an error about this source. */
    public IllegalArgumentException error(String message) {
        return new IllegalArgumentException(name + ": " + message);
    }

    /** Returns an error about one line. */
    public IllegalArgumentException error(long line, String message) {
        return new IllegalArgumentException(name + ", line " + line + ": " + message);
    }

    /** Returns an error about a value on a line, which is quoted before the complaint. */
    public IllegalArgumentException error(long line, String value, String complaint) {
        return error(line, Text.quote(value) + " " + complaint);
    }

    IllegalArgumentException error(long line, String column, String value, String complaint) {
        return new IllegalArgumentException(name + ", line " + line + ", column " + Text.quote(column) + ": "
                + Text.quote(value) + " " + complaint);
    }

    /** Returns a source of the same name with the contents of another file, in the given encoding or any. */
    Source withContents(Path other, @Nullable Charset charset) {
        return new Source(name, other, charset, warnings);
    }

    /** Returns the file if its bytes can be read as they are, being neither compressed nor in another encoding. */
    @Nullable
    Path utf8File() throws IOException {
        try (InputStream raw = new BufferedInputStream(Files.newInputStream(file))) {
            String magic = peek(raw, 4);
            boolean wide = magic.contains("\0") || magic.startsWith("\377\376") || magic.startsWith("\376\377");
            return isGzip(raw) || wide || (encoding != null && !encoding.equals(StandardCharsets.UTF_8)) ? null : file;
        }
    }

    /** Returns the first four bytes after decompression, one to a character. */
    String magic() throws IOException {
        try (InputStream in = openBytes()) {
            return peek(in, 4);
        }
    }

    /** Returns the start of the text. */
    String head() {
        if (head == null) {
            try (Reader text = open()) {
                var start = CharBuffer.allocate(HEAD_LENGTH);
                int count = 0;
                while (count >= 0 && start.hasRemaining()) {
                    count = text.read(start);
                }
                head = start.flip().toString();
            } catch (IOException e) {
                throw FileErrors.reading(name, e);
            }
        }
        return head;
    }

    /** Gives a warning once, however often the source is read. */
    void warn(String message) {
        if (warned.add(message)) {
            warnings.accept(name + ": " + message);
        }
    }

    /** Returns this source for a second reading, whose warnings have been given already. */
    Source quiet() {
        return new Source(name, file, encoding, _ -> {});
    }

    @Override
    public String toString() {
        return name;
    }

    private InputStream openBytes() throws IOException {
        InputStream in = new BufferedInputStream(Files.newInputStream(file));
        try {
            return isGzip(in) ? new BufferedInputStream(new GZIPInputStream(in, BUFFER)) : in;
        } catch (IOException e) {
            in.close();
            throw e;
        }
    }

    private Reader decode(InputStream in) throws IOException {
        String magic = peek(in, 4);
        Charset charset = encoding;
        if (magic.startsWith("\357\273\277")) {
            in.skipNBytes(3);
            charset = null;
        } else if (magic.equals("\377\376\0\0") || magic.equals("\0\0\376\377")) {
            charset = StandardCharsets.UTF_32;
        } else if (magic.startsWith("\377\376") || magic.startsWith("\376\377")) {
            charset = StandardCharsets.UTF_16;
        } else if (charset == null && magic.matches("[^\0]\0[^\0]\0|\0[^\0]\0[^\0]")) {
            charset = magic.charAt(0) == 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
        }
        return charset == null
                ? new Utf8OrWindowsReader(in, this::warnOfEncoding)
                : new InputStreamReader(in, charset.newDecoder());
    }

    private void warnOfEncoding() {
        warn("text that is not UTF-8 is read as windows-1252; name another encoding with --encoding");
    }

    private static boolean isGzip(InputStream in) throws IOException {
        return peek(in, 2).equals("\37\213");
    }

    private static String peek(InputStream in, int count) throws IOException {
        in.mark(count);
        byte[] head = in.readNBytes(count);
        in.reset();
        return new String(head, ISO_8859_1);
    }

    private static Path spool(InputStream in) throws IOException {
        Path copy = Files.createTempFile("covsketch-", ".tmp");
        copy.toFile().deleteOnExit();
        try (OutputStream out = Files.newOutputStream(copy)) {
            in.transferTo(out);
        }
        return copy;
    }
}
