package org.covsketch.verify.file;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.CRC32C;
import org.covsketch.gp.Model;

/** Model files in memory. */
final class Bytes {
    private Bytes() {}

    static byte[] of(Model model) throws IOException {
        var out = new ByteArrayOutputStream();
        model.save(out);
        return out.toByteArray();
    }

    static ByteBuffer view(byte[] file) {
        return ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN);
    }

    /** Makes the trailer agree with whatever comes before it. */
    static byte[] resealed(byte[] file) {
        view(file).putLong(file.length - 12, file.length);
        var checksum = new CRC32C();
        checksum.update(file, 0, file.length - 4);
        view(file).putInt(file.length - 4, (int) checksum.getValue());
        return file;
    }

    static Model load(byte[] bytes) throws IOException {
        Path file = Files.createTempFile("covsketch", ".model");
        try {
            return Model.load(Files.write(file, bytes));
        } finally {
            Files.delete(file);
        }
    }
}
