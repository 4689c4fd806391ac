package org.covsketch.verify;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The public data sets, which may not be redistributed and so live beside the repository. */
public final class DataFolder {
    private static final Path FOLDER = Path.of("..", "..", "shared", "data");

    private DataFolder() {}

    /** Returns the fields of each row below the header, or skips the test if the file is absent. */
    public static List<String[]> rows(String name) throws IOException {
        Path file = FOLDER.resolve(name);
        assumeTrue(Files.exists(file), () -> file.toAbsolutePath().normalize() + " is absent");
        return Files.readAllLines(file).stream()
                .skip(1)
                .map(line -> line.split(",", -1))
                .toList();
    }
}
