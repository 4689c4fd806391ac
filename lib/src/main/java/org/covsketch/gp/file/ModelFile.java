package org.covsketch.gp.file;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.covsketch.InsufficientMemoryException;
import org.covsketch.InvalidInputException;
import org.covsketch.gp.family.FamilyState;
import org.covsketch.gp.family.FamilyTag;
import org.covsketch.gp.internal.ModelState;
import org.covsketch.support.Check;
import org.covsketch.support.Workers;

/** Saves a posterior without risk to an earlier file, and loads one only if it is whole. */
public final class ModelFile {
    /** A smaller file is read and let go of, because some systems lock a mapped one. */
    private static final int SMALLEST_MAPPED = 1 << 23;

    private static final int CHECKSUM_CHUNK = 1 << 24;

    private ModelFile() {}

    public static void write(Saved saved, OutputStream out, Workers workers) throws IOException {
        saved.parts().forEach(StateWriter::check);
        new StateWriter(out, workers).write(saved);
    }

    /** Writes beside the file, then moves the result into its place. A link is followed, and permissions are kept. */
    public static void write(Saved saved, Path file, Workers workers) throws IOException {
        saved.parts().forEach(StateWriter::check);
        boolean replaces = Files.exists(file);
        Check.that(!replaces || Files.isRegularFile(file), "%s is not a regular file", file);
        Path target = replaces ? file.toRealPath() : file;
        Path temporary = target.resolveSibling(".covsketch-" + UUID.randomUUID() + ".tmp");
        try {
            try (FileChannel channel = FileChannel.open(temporary, CREATE_NEW, WRITE)) {
                if (replaces && Files.getFileAttributeView(target, PosixFileAttributeView.class) != null) {
                    Files.setPosixFilePermissions(temporary, Files.getPosixFilePermissions(target));
                }
                new StateWriter(Channels.newOutputStream(channel), workers).write(saved);
                channel.force(true);
            }
            Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(temporary);
        }
    }

    /** Returns whether a file begins as the model of a family does. */
    public static boolean holdsFamily(Path file) throws IOException {
        if (!Files.isRegularFile(file)) {
            return false;
        }
        try (InputStream in = Files.newInputStream(file)) {
            MemorySegment start = MemorySegment.ofArray(in.readNBytes(Format.HEADER_BYTES + Integer.BYTES));
            return start.byteSize() > Format.HEADER_BYTES
                    && start.get(Format.LONG, 0) == Format.MAGIC
                    && FamilyFormat.begins(start.asSlice(Format.HEADER_BYTES));
        }
    }

    public static Saved read(Path file, Workers workers) throws IOException {
        MemorySegment bytes = bytesOf(file);
        try {
            return read(bytes, workers);
        } catch (InsufficientMemoryException e) {
            throw new InsufficientMemoryException(file + ": " + e.getMessage());
        } catch (IllegalArgumentException e) {
            throw new InvalidInputException(file + ": " + e.getMessage());
        }
    }

    public static Saved read(MemorySegment bytes, Workers workers) {
        MemorySegment body = checkedBody(bytes, workers);
        var in = new Decoder(body);
        FamilyTag family = FamilyFormat.begins(body) ? FamilyFormat.read(in) : null;
        int count = 1;
        if (body.byteSize() >= Integer.BYTES && body.get(Format.INT, 0) == Format.PARTS) {
            in.integer("the mark of parts", Format.PARTS, Format.PARTS);
            count = in.integer("the number of parts", 2, Format.MOST_TARGETS);
        }
        List<ModelState> parts = Stream.generate(() -> new StateReader(in, version(bytes)).read())
                .limit(count)
                .toList();
        in.requireEnd();
        Decoder.require(
                parts.stream()
                        .allMatch(part -> part.inputs() == parts.getFirst().inputs()),
                "its parts have different inputs");
        Decoder.require(
                family == null || new FamilyState(family, parts.getFirst()).isConsistent(),
                "its family's parameters do not suit it");
        return new Saved(parts, family);
    }

    private static MemorySegment bytesOf(Path file) throws IOException {
        long size = Files.size(file);
        Check.that(Files.isRegularFile(file), "%s is not a regular file", file);
        if (size < SMALLEST_MAPPED) {
            return MemorySegment.ofArray(Files.readAllBytes(file));
        }
        try (FileChannel channel = FileChannel.open(file)) {
            return channel.map(FileChannel.MapMode.READ_ONLY, 0, channel.size(), Arena.ofAuto());
        }
    }

    private static MemorySegment checkedBody(MemorySegment bytes, Workers workers) {
        long size = bytes.byteSize(), trailer = size - Format.TRAILER_BYTES, summed = size - Integer.BYTES;
        Check.that(size > 0, "the file is empty, and no model");
        Check.that(size >= Long.BYTES && bytes.get(Format.LONG, 0) == Format.MAGIC, "this is not a covsketch model");
        Check.that(trailer >= Format.HEADER_BYTES, "the model is truncated");
        int version = version(bytes);
        Decoder.require(version >= 1, "its version is %s", version);
        Check.that(
                version <= Format.VERSION,
                "the model has format version %s, and this release reads up to version %s; use a newer covsketch",
                version,
                Format.VERSION);
        Check.that(bytes.get(Format.LONG, trailer) == size, "the model is truncated, or its length was changed");
        Decoder.require(
                bytes.get(Format.INT, summed) == checksum(bytes.asSlice(0, summed), workers),
                "its checksum does not match, so it was altered after it was saved");
        return bytes.asSlice(Format.HEADER_BYTES, trailer - Format.HEADER_BYTES);
    }

    private static int version(MemorySegment bytes) {
        return bytes.get(Format.INT, Long.BYTES);
    }

    private static int checksum(MemorySegment bytes, Workers workers) {
        var checksum = new CRC32C();
        for (long done = 0, size = bytes.byteSize(); done < size; ) {
            long length = Math.min(CHECKSUM_CHUNK, size - done);
            checksum.update(bytes.asSlice(done, length).asByteBuffer());
            done += length;
            workers.report("loading", (double) done / size);
        }
        return (int) checksum.getValue();
    }
}
