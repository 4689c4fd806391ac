package org.covsketch.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.TreeSet;

/**
 * What one release offered, one fact to a line, from {@code verify/baselines/VERSION/TOPIC.txt}. Running the tests with
 * {@code -Dcovsketch.baseline=VERSION} records a new release's files.
 */
public record Baseline(String version, List<String> facts) {
    private static final Path FOLDER = Path.of("../verify/baselines");

    /** Fails if any release has a fact on this topic that is not among today's. */
    public static void assertKept(String topic, Collection<String> today) throws IOException {
        for (Baseline baseline : all(topic, today)) {
            baseline.assertAmong(today);
        }
    }

    /** Returns every release's facts on a topic, after recording today's if that was asked for. */
    static List<Baseline> all(String topic, Collection<String> today) throws IOException {
        String name = topic + ".txt", recorded = System.getProperty("covsketch.baseline");
        // A release's baseline is never rewritten.
        if (recorded != null && !Files.exists(FOLDER.resolve(recorded, name))) {
            Files.write(Files.createDirectories(FOLDER.resolve(recorded)).resolve(name), new TreeSet<>(today));
        }
        List<Baseline> baselines = new ArrayList<>();
        try (DirectoryStream<Path> releases = Files.newDirectoryStream(FOLDER)) {
            for (Path release : releases) {
                if (Files.exists(release.resolve(name))) {
                    baselines.add(
                            new Baseline(release.getFileName().toString(), Files.readAllLines(release.resolve(name))));
                }
            }
        }
        assertThat(baselines).as("the baselines named %s", name).isNotEmpty();
        return baselines;
    }

    void assertAmong(Collection<String> today) {
        assertThat(facts).isNotEmpty();
        assertThat(facts.stream().filter(fact -> !today.contains(fact)))
                .as("what release %s offered, and is gone", version)
                .isEmpty();
    }
}
