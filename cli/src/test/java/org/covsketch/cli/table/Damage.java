package org.covsketch.cli.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.function.Consumer;

/** Damages files at random. */
public final class Damage {
    private static final byte[] LIKELY = ",;\t \"\r\n#.-+eE0199/:%(){}[]".getBytes(UTF_8);

    private Damage() {}

    /** Returns the bytes with a few changed, inserted, removed or cut off. */
    public static byte[] of(byte[] original, long seed) {
        var random = new Random(seed);
        byte[] bytes = original;
        for (int edits = 1 + random.nextInt(4); edits > 0 && bytes.length > 0; edits--) {
            int at = random.nextInt(bytes.length);
            var edited = new ByteArrayOutputStream();
            edited.write(bytes, 0, at);
            for (int inserted = random.nextInt(3); inserted > 0; inserted--) {
                edited.write(random.nextInt(4) == 0 ? random.nextInt(256) : LIKELY[random.nextInt(LIKELY.length)]);
            }
            int resume = random.nextInt(12) == 0 ? bytes.length : Math.min(bytes.length, at + random.nextInt(3));
            edited.write(bytes, resume, bytes.length - resume);
            bytes = edited.toByteArray();
        }
        return bytes;
    }

    /** Checks that reading a damaged file succeeds, or fails with one line that names it. */
    public static void survives(byte[] original, String extension, long seed, Consumer<Path> reading)
            throws IOException {
        Path file = Files.write(Files.createTempFile("damaged", extension), of(original, seed));
        try {
            reading.accept(file);
        } catch (IllegalArgumentException e) {
            assertThat(e.getMessage()).contains(file.toString()).hasLineCount(1);
        } finally {
            Files.delete(file);
        }
    }
}
