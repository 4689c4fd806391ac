package org.covsketch.cli.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.covsketch.cli.output.OutputFile;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

/** Writes tables to a folder and reads them back, keeping the warnings. */
abstract class Fixtures {
    static final String CLEAN = "size,kind,y\n1234.5,thé,1\n-2,red,2.5\n3,thé,4\n";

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

    Path resource(String name) {
        try (InputStream in = Fixtures.class.getResourceAsStream(name)) {
            return file(in.readAllBytes());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static void assertClean(Table table) {
        assertThat(table.schema().inputNames()).containsExactly("size", "kind=red", "kind=thé");
        assertThat(table.inputs().toRows()).isDeepEqualTo(new double[][] {{1234.5, 0, 1}, {-2, 1, 0}, {3, 0, 1}});
        assertThat(table.target()).containsExactly(1, 2.5, 4);
    }
}
