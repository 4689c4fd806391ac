package org.covsketch.cli.transcript;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/**
 * A table copied to a temporary UTF-8 file. Each row is on the line that has its number in the original, so errors name
 * the right place.
 * @param columns their names and types, if the format declares them; else empty
 */
public record Transcript(Path file, List<Declared> columns) {
    /** Text that can be read more than once. */
    @FunctionalInterface
    public interface Text {
        /** Opens the text from its start. */
        BufferedReader open() throws IOException;
    }
}
