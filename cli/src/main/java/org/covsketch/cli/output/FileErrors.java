package org.covsketch.cli.output;

import java.io.EOFException;
import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.Objects;

/** Turns a failure of the file system into one clear line. */
public final class FileErrors {
    private FileErrors() {}

    /** Returns the error for a file that could not be read. */
    public static IllegalArgumentException reading(Object file, IOException cause) {
        return new IllegalArgumentException("cannot read " + file + ": " + reason(cause), cause);
    }

    /** Returns the error for a file that could not be written. */
    public static IllegalArgumentException writing(Object file, IOException cause) {
        return new IllegalArgumentException("cannot write " + file + ": " + reason(cause), cause);
    }

    private static String reason(IOException cause) {
        return switch (cause) {
            case NoSuchFileException _ -> "no such file or directory";
            case AccessDeniedException _ -> "permission denied";
            case EOFException _ -> "the file is cut short";
            case CharacterCodingException _ -> "it is not in the expected encoding; name the right one with --encoding";
            case FileSystemException e when e.getReason() != null -> e.getReason();
            default -> Objects.requireNonNullElse(cause.getMessage(), "input/output error");
        };
    }
}
