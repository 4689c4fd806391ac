package org.covsketch.verify;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs the Java examples of each page of the manual as one program, which must print what the page says. */
@Tag("slow")
class ManualExamplesTest {
    private static final Path DOCS = Path.of("../docs");

    /** Spark's example needs Spark, which this module does not have. */
    private static final Set<String> LEFT_OUT = Set.of("spark.md");

    private static final List<String> PACKAGES = List.of(
            "java.nio.file",
            "java.time",
            "java.util",
            "java.util.function",
            "java.util.stream",
            "org.covsketch",
            "org.covsketch.gp",
            "org.covsketch.inverse",
            "org.covsketch.kernel",
            "org.covsketch.matrix",
            "org.covsketch.mcmc",
            "org.covsketch.transform");

    static List<String> pages() throws IOException {
        try (Stream<Path> files = Files.list(DOCS)) {
            return files.map(file -> file.getFileName().toString())
                    .filter(name -> name.endsWith(".md")
                            && !LEFT_OUT.contains(name)
                            && !blocks(name, "java").isEmpty())
                    .sorted()
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("pages")
    void runAsPrinted(String page, @TempDir Path folder) throws IOException, InterruptedException {
        String shared = blocks("fitting.md", "java").getFirst();
        String own = blocks(page, "java").stream()
                .filter(block -> !block.equals(shared))
                .collect(Collectors.joining());
        String imports =
                PACKAGES.stream().map(name -> "import " + name + ".*;\n").collect(Collectors.joining());
        Path source = Files.writeString(
                folder.resolve("Example.java"), imports + "void main() throws Exception {\n" + shared + own + "}\n");
        Path out = folder.resolve("out"), err = folder.resolve("err");
        int status = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        ChildJvm.VECTORS,
                        ChildJvm.NATIVE_ACCESS,
                        "-cp",
                        System.getProperty("java.class.path"),
                        source.toString())
                .directory(folder.toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile())
                .start()
                .waitFor();
        assertThat(status).as(Files.readString(err)).isZero();
        assertThat(Files.readString(out)).isEqualToNormalizingNewlines(String.join("", blocks(page, "output")));
    }

    private static List<String> blocks(String page, String language) {
        try {
            return Pattern.compile("^```" + language + "\n(.*?)^```", Pattern.MULTILINE | Pattern.DOTALL)
                    .matcher(Files.readString(DOCS.resolve(page)))
                    .results()
                    .map(match -> match.group(1))
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
