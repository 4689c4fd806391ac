package org.covsketch.lapack;

import java.lang.foreign.Arena;
import java.lang.foreign.SymbolLookup;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * A native library that stays loaded for the life of the process.
 *
 * @param name its path, or the name that the system found it by
 */
@SuppressWarnings("restricted") // Loading native code is this class's job.
record SharedLibrary(String name, SymbolLookup symbols) {
    /** Throws {@link IllegalArgumentException} with the cause, or {@link IllegalCallerException} without native access. */
    static SharedLibrary load(String name) {
        try {
            return new SharedLibrary(name, SymbolLookup.libraryLookup(name, Arena.global()));
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(whyNot(name), e);
        }
    }

    /** Panama keeps the dynamic linker's complaint to itself, whereas JNI passes it on. */
    private static String whyNot(String name) {
        if (!Files.isRegularFile(Path.of(name))) {
            return name + " was not found";
        }
        try {
            System.load(Path.of(name).toAbsolutePath().toString());
            return name + " cannot be opened";
        } catch (UnsatisfiedLinkError e) {
            return String.valueOf(e.getMessage());
        }
    }
}
