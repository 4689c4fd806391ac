package org.covsketch.lapack;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Collection;

/**
 * Edits a 64-bit little-endian Linux library so that it and the rest of the process cannot meet.
 *
 * <p>The dynamic linker reuses any loaded library that declares the name asked for, and binds a call to any global
 * symbol before the caller's own. Unedited, our OpenBLAS would become the host's, or run on the host's routines.
 */
final class ElfLibrary implements AutoCloseable {
    private static final int HEADER = 64, E_SHOFF = 40, E_SHNUM = 60;
    private static final int SECTION = 64, SH_TYPE = 4, SH_OFFSET = 24, SH_SIZE = 32, SH_LINK = 40, SHT_DYNAMIC = 6;
    private static final int ENTRY = 16, DT_SONAME = 14, DT_SYMBOLIC = 16;

    private final RandomAccessFile file;

    ElfLibrary(Path path) throws IOException {
        file = new RandomAccessFile(path.toFile(), "rw");
    }

    /** Turns {@code libX} into {@code covX} for the given libraries, whether this is one of them or needs them. */
    void rename(Collection<String> libraries) throws IOException {
        ByteBuffer strings = section(dynamicSection().getInt(SH_LINK));
        String table = ISO_8859_1.decode(contents(strings)).toString();
        for (String library : libraries) {
            table = table.replace(library + '\0', "cov" + library.substring("lib".length()) + '\0');
        }
        file.seek(strings.getLong(SH_OFFSET));
        file.write(table.getBytes(ISO_8859_1));
    }

    /** Replaces the library's name with the mark that makes its calls go to its own functions first. */
    void bindToItself() throws IOException {
        ByteBuffer dynamic = dynamicSection(), entries = contents(dynamic);
        for (int at = 0; at < entries.limit(); at += ENTRY) {
            if (entries.getLong(at) == DT_SONAME) {
                file.seek(dynamic.getLong(SH_OFFSET) + at);
                file.write(DT_SYMBOLIC);
            }
        }
    }

    @Override
    public void close() throws IOException {
        file.close();
    }

    private ByteBuffer dynamicSection() throws IOException {
        for (int index = read(0, HEADER).getChar(E_SHNUM) - 1; index >= 0; index--) {
            if (section(index).getInt(SH_TYPE) == SHT_DYNAMIC) {
                return section(index);
            }
        }
        throw new IOException("the library has no dynamic section");
    }

    private ByteBuffer section(int index) throws IOException {
        return read(read(0, HEADER).getLong(E_SHOFF) + (long) index * SECTION, SECTION);
    }

    private ByteBuffer contents(ByteBuffer section) throws IOException {
        return read(section.getLong(SH_OFFSET), Math.toIntExact(section.getLong(SH_SIZE)));
    }

    private ByteBuffer read(long position, int length) throws IOException {
        byte[] bytes = new byte[length];
        file.seek(position);
        file.readFully(bytes);
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }
}
