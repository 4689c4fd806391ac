package org.covsketch.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The public data sets, which may not be redistributed and so live outside the repository. */
public final class PublicData {
    /** Tests run in their module's folder, and the data lie beside the repository. */
    private static final Path USUAL_FOLDER = Path.of("../../shared/data");

    private PublicData() {}

    /**
     * Returns a data set's file. If {@code COVSKETCH_DATA} names the folder, as it does in CI, an absent file fails the
     * test. Otherwise it skips the test, and says so on standard error.
     */
    public static Path file(String name) {
        String named = System.getenv().getOrDefault("COVSKETCH_DATA", "");
        Path file = (named.isEmpty() ? USUAL_FOLDER : Path.of(named))
                .resolve(name)
                .toAbsolutePath()
                .normalize();
        if (named.isEmpty() && !Files.exists(file)) {
            String reason = "SKIPPED a test of real data: " + file + " is absent";
            System.err.println("[WARNING] " + reason);
            abort(reason);
        }
        assertThat(file).as("a data set in COVSKETCH_DATA").exists();
        return file;
    }

    /** Returns the fields of each row below the header of a plain CSV file. */
    public static List<String[]> rows(String name) throws IOException {
        return Files.readAllLines(file(name)).stream()
                .skip(1)
                .map(line -> line.split(",", -1))
                .toList();
    }
}
