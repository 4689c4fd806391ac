package org.covsketch.verify;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.covsketch.testing.Manual;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs the Java examples of each page of the manual as one program, which must print what the page says. */
@Tag("slow")
class ManualExamplesTest {
    /** The module spark runs this page, since it needs Spark. */
    private static final String SPARK = "spark.md";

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
        return Manual.pages().stream()
                .filter(page ->
                        !page.equals(SPARK) && !Manual.blocks(page, "java").isEmpty())
                .toList();
    }

    @ParameterizedTest
    @MethodSource("pages")
    void runAsPrinted(String page, @TempDir Path folder) throws IOException, InterruptedException {
        String shared = Manual.blocks("fitting.md", "java").getFirst();
        String own = Manual.blocks(page, "java").stream()
                .filter(block -> !block.equals(shared))
                .collect(Collectors.joining());
        assertThat(Manual.runJava(PACKAGES, shared + own, folder, List.of()))
                .isEqualToNormalizingNewlines(String.join("", Manual.blocks(page, "output")));
    }
}
