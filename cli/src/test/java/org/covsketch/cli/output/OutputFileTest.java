package org.covsketch.cli.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OutputFileTest {
    @TempDir
    Path folder;

    @Test
    void aFailureLeavesTheOldFileAndNothingElse() throws IOException {
        Path file = Files.writeString(folder.resolve("out"), "old");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> OutputFile.write(file, out -> {
                    out.write(new byte[1 << 20]);
                    throw new IOException("disk full");
                }))
                .withMessage("cannot write " + file + ": disk full");
        assertThat(file).hasContent("old");
        assertThat(folder.toFile().list()).containsExactly("out");
    }

    @Test
    void keepsLinksAndPermissions() throws IOException {
        Path file = Files.writeString(folder.resolve("out"), "old");
        OutputFile.write(folder.resolve("fresh"), out -> out.write('x'));
        assertThat(Files.getPosixFilePermissions(folder.resolve("fresh")))
                .isEqualTo(Files.getPosixFilePermissions(file));

        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-------"));
        Path link = Files.createSymbolicLink(folder.resolve("link"), file.getFileName());
        OutputFile.write(link, out -> out.write('x'));
        assertThat(link).isSymbolicLink();
        assertThat(file).hasContent("x");
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                .isEqualTo("rw-------");
    }

    @Test
    void refusesBadOutputsBeforeAnyWork() throws IOException {
        Path input = Files.writeString(folder.resolve("in"), "data");
        assertRefused("overwrite the input", input, Files.createSymbolicLink(folder.resolve("soft"), input));
        assertRefused("overwrite the input", input, Files.createLink(folder.resolve("hard"), input));
        assertRefused("overwrite the output", input, folder.resolve("new"), folder.resolve("./new"));
        assertRefused("is a directory", input, folder);
        assertRefused("no such file or directory", input, folder.resolve("absent/new"));
        OutputFile.check(
                Arrays.asList(input, null, Path.of("-")), Arrays.asList(null, folder.resolve("new"), Path.of("-")));
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("in", "soft", "hard");
    }

    private static void assertRefused(String message, Path input, Path... outputs) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> OutputFile.check(List.of(input), List.of(outputs)))
                .withMessageContaining(message);
    }
}
