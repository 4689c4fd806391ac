package org.covsketch.cli.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.covsketch.cli.output.OutputFile;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

/** Writes tables to a folder and reads them back, keeping the warnings. */
abstract class Fixtures {
    final List<String> warnings = new ArrayList<>();

    @TempDir
    Path folder;

    Path file(String text) {
        return file(text.getBytes(UTF_8));
    }

    Path file(byte[] bytes) {
        Path path = folder.resolve(UUID.randomUUID() + ".csv");
        OutputFile.write(path, out -> out.write(bytes));
        return path;
    }

    TableReader reader(String... flags) {
        return new TableReader(
                CommandLine.populateCommand(new TableOptions(), flags).format(), warnings::add);
    }

    Table train(String text, String... flags) {
        return train(file(text), flags);
    }

    Table train(Path path, String... flags) {
        return reader(flags).training(path, Roles.DEFAULT);
    }
}
