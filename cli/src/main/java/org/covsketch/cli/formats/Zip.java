package org.covsketch.cli.formats;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/** Zip archives: workbooks, and single tables as they are often published. */
public final class Zip {
    /** Real tables shrink by a tenth of this or less. */
    private static final long MOST_RATIO = 200;

    private static final long ALWAYS_ALLOWED = 16 << 20;
    private static final int BUFFER = 1 << 16;

    private Zip() {}

    /** Whether an archive is an .xlsx workbook. */
    public static boolean isWorkbook(Path file) throws IOException {
        try (ZipFile zip = open(file)) {
            if (zip.getEntry("xl/workbook.bin") != null || zip.getEntry("META-INF/manifest.xml") != null) {
                throw new IOException("it is an .xlsb or .ods workbook; save it as .xlsx or as CSV");
            }
            return zip.getEntry("[Content_Types].xml") != null;
        }
    }

    /** Unpacks the one file that an archive holds. */
    public static Path onlyFile(Path file) throws IOException {
        try (ZipFile zip = open(file)) {
            List<? extends ZipEntry> entries = zip.stream()
                    .filter(entry -> !entry.isDirectory() && !entry.getName().startsWith("__MACOSX/"))
                    .toList();
            if (entries.size() != 1) {
                throw new IOException(
                        "it is an archive of " + entries.size() + " files; unpack the table that you want");
            }
            requireModestSize(file, zip);
            Path copy = Unpacking.temporaryFile();
            try (OutputStream out = Files.newOutputStream(copy)) {
                unpack(zip, entries.getFirst(), out);
            }
            return copy;
        }
    }

    /** Checks the sizes that an archive declares, and that they are true, before it is parsed. */
    static void check(Path file) throws IOException {
        try (ZipFile zip = open(file)) {
            requireModestSize(file, zip);
            for (ZipEntry entry : zip.stream().toList()) {
                unpack(zip, entry, OutputStream.nullOutputStream());
            }
        }
    }

    private static void requireModestSize(Path file, ZipFile zip) throws IOException {
        double bytes = zip.stream().mapToDouble(ZipEntry::getSize).sum();
        Unpacking.requireBytes(bytes);
        if (bytes > Math.max(ALWAYS_ALLOWED, MOST_RATIO * Files.size(file))) {
            throw Unpacking.pastLimit(MOST_RATIO + " times its size");
        }
    }

    private static void unpack(ZipFile zip, ZipEntry entry, OutputStream out) throws IOException {
        byte[] buffer = new byte[BUFFER];
        try (InputStream in = zip.getInputStream(entry)) {
            long left = entry.getSize();
            for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
                left -= count;
                if (left < 0) {
                    throw new ZipException("a part is larger than it declares");
                }
                out.write(buffer, 0, count);
            }
        } catch (ZipException e) {
            throw Unpacking.damaged("workbook or archive", e);
        }
    }

    static ZipFile open(Path file) throws IOException {
        try {
            // Any bytes make a name in this encoding, and the names that matter are ASCII.
            return new ZipFile(file.toFile(), StandardCharsets.ISO_8859_1);
        } catch (ZipException e) {
            throw Unpacking.damaged("workbook or archive", e);
        }
    }
}
