package org.covsketch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.covsketch.Backend;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class MainTest {
    static List<String> commands() {
        return List.copyOf(Main.parser().getSubcommands().keySet());
    }

    @ParameterizedTest
    @MethodSource("commands")
    void everyHelpHasAnExample(String command) {
        CommandRun run = CommandRun.of("{} --help", command).expect(0);
        assertThat(run.out())
                .containsSubsequence("Usage: covsketch " + command, "--json", "Examples:", "covsketch " + command);
        assertThat(run.err()).isEmpty();
    }

    @Test
    void helpVersionAndNoCommand() {
        assertThat(CommandRun.of("--help").expect(0).out()).contains(commands());
        assertThat(CommandRun.of("--version").expect(0).out()).startsWith("covsketch ");
        assertThat(CommandRun.of("").expect(2).err()).contains("Usage");
        CommandRun.of("invrt").assertRefused("did you mean invert");
    }

    @Test
    void infoNamesTheBackEnd() {
        assertThat(CommandRun.of("info --json --threads 3").expect(0).json())
                .containsEntry("backend.vectorBits", Backend.vectorBits())
                .containsEntry("backend.lapack", Backend.hasNativeLapack() ? "native" : "java")
                .containsEntry("backend.lapackBinding", Backend.lapackBinding())
                .containsEntry("backend.threads", 3);
    }

    @Test
    void completionKnowsFlagsAndTheirValues() {
        assertThat(CommandRun.of("completion").expect(0).out()).contains("--holdout", "\"rpcholesky\"", "\"low-rank\"");
    }

    /** The launcher passes over a failed rehearsal, so only this would notice one. */
    @Test
    void everyRehearsedCommandSucceeds(@TempDir Path folder) throws IOException {
        assertThat(Rehearsal.run(folder)).isZero();
    }

    @Test
    void demoReachesTheNoise() {
        CommandRun run = CommandRun.of("demo --rows 400 --json").expect(0);
        assertThat(run.number("test.rmse")).isBetween(0.095, 0.15);
        assertThat(run.number("test.coverage95")).isBetween(0.9, 0.99);
    }
}
