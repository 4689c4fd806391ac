package org.covsketch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.covsketch.testing.Manual;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs each line of a page's {@code sh} blocks that starts with {@code covsketch}, in order, on a copy of the examples. */
class ManualCommandsTest {
    private static final Pattern WORD = Pattern.compile("(?:'[^']*'|\"[^\"]*\"|[^\\s'\"])+");
    private static final Pattern QUOTED = Pattern.compile("'([^']*)'|\"([^\"]*)\"");

    /** This JVM cannot change its folder, so words like these are resolved against the copy. */
    private static final Pattern FILE = Pattern.compile("[\\w./-]+\\.[a-z][a-z0-9]*");

    @TempDir
    Path folder;

    static List<String> pagesWithCommands() throws IOException {
        return Manual.pages().stream()
                .filter(page -> !commands(Manual.blocks(page, "sh")).isEmpty())
                .toList();
    }

    @Tag("slow")
    @ParameterizedTest
    @MethodSource("pagesWithCommands")
    void everyCommandOfThePageRuns(String page) throws IOException {
        Manual.copyExamples(folder);
        List<List<String>> commands = commands(Manual.blocks(page, "sh"));
        assertThat(commands).isNotEmpty();
        for (List<String> words : commands) {
            assertThat(words).as("a command that needs a shell").noneMatch(word -> word.matches("[|<>;&].*"));
            Object[] arguments = words.stream()
                    .map(word -> FILE.matcher(word).matches() ? folder.resolve(word) : word)
                    .toArray();
            CommandRun run = CommandRun.of("{} ".repeat(arguments.length), arguments);
            assertThat(run.status())
                    .as("covsketch %s%n%s", String.join(" ", words), run.err())
                    .isZero();
        }
    }

    @Test
    void commandsAreSplitAsAShellWould() {
        assertThat(commands(Manual.blocksIn("""
                covsketch in prose
                ```sh
                bin/test
                covsketch fit a.csv \\
                    --kernel='2 * se' "a # b"  # it's a remark
                ```
                """, "sh")))
                .containsExactly(List.of("fit", "a.csv", "--kernel=2 * se", "a # b"));
    }

    private static List<List<String>> commands(List<String> blocks) {
        return blocks.stream()
                .flatMap(block -> block.replaceAll("\\\\\\R", " ").lines())
                .filter(line -> line.startsWith("covsketch "))
                .map(line -> WORD.matcher(line)
                        .results()
                        .map(MatchResult::group)
                        .skip(1)
                        .takeWhile(word -> !word.startsWith("#"))
                        .map(word -> QUOTED.matcher(word).replaceAll("$1$2"))
                        .toList())
                .toList();
    }
}
