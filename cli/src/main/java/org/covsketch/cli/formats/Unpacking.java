package org.covsketch.cli.formats;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The limits on what a small file may unpack to, and the place where it does. */
public final class Unpacking {
    private static final long MOST_GIGABYTES = 4;
    private static final long MOST_CELLS = 200_000_000;

    private Unpacking() {}

    public static void requireBytes(double bytes) throws IOException {
        if (bytes > MOST_GIGABYTES << 30) {
            throw pastLimit(MOST_GIGABYTES + " GB");
        }
    }

    static void requireCells(long rows, int columns) throws IOException {
        if ((double) rows * columns > MOST_CELLS) {
            throw pastLimit(MOST_CELLS / 1_000_000 + " million cells (" + rows + " rows of " + columns + ")");
        }
    }

    static IOException pastLimit(String limit) {
        return new IOException("it unpacks to more than the limit of " + limit + "; split it, or save it as CSV");
    }

    /** Explains what a library threw at a file that it could not make sense of. */
    static IOException damaged(String format, Exception e) {
        Throwable cause = e;
        while (cause.getCause() != null) {
            cause = cause.getCause();
        }
        // A few repeated entries of a dictionary can stand for more than an array holds.
        if (cause instanceof OutOfMemoryError) {
            return pastLimit("2 GB in a batch of rows, or of the heap");
        }
        String reason = cause.getMessage() == null
                ? ""
                : cause.getMessage().lines().findFirst().orElse("");
        return new IOException(
                "it is a damaged or unsupported " + format
                        + (reason.isEmpty() ? "" : " (" + reason.replaceAll("\\p{Cc}", "?") + ")"),
                e);
    }

    static Path temporaryFile() throws IOException {
        Path file = Files.createTempFile("covsketch-", ".tmp");
        file.toFile().deleteOnExit();
        return file;
    }
}
