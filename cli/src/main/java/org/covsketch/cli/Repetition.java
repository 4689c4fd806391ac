package org.covsketch.cli;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.covsketch.cli.report.Report;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** The flags that repeat a fit on the same table without learning. */
final class Repetition {
    /** These say what to learn or what to report, and do not change the fitted model. */
    private static final Set<String> LEFT_OUT = Set.of(
            "--kernel",
            "--noise",
            "--mean",
            "--likelihood",
            "--metric",
            "--warp",
            "--noise-model",
            "--season",
            "--fixed",
            "--test",
            "--folds",
            "--model",
            "--predictions",
            "--plot",
            "--estimate-log-det",
            "--threads",
            "--json");

    private static final int LONGEST_SHOWN = 1000;

    private Repetition() {}

    /** Returns the flags of a command that decide which rows are read and how they are fitted, each with its value. */
    static List<String> given(CommandSpec command) {
        List<String> words = new ArrayList<>();
        for (OptionSpec option :
                new LinkedHashSet<>(command.commandLine().getParseResult().matchedOptions())) {
            String name = option.longestName();
            if (LEFT_OUT.contains(name)) {
                continue;
            }
            if (!option.typeInfo().isBoolean()) {
                option.originalStringValues()
                        .forEach(value -> words.addAll(
                                value.startsWith("-") ? List.of(name + "=" + value) : List.of(name, value)));
            } else {
                words.add(
                        option.negatable() && Boolean.FALSE.equals(option.getValue())
                                ? "--no-" + name.substring(2)
                                : name);
            }
        }
        return words;
    }

    /** Adds {@code repeat}, and the same words as a shell takes them. */
    static void report(Report report, List<String> words) {
        String line = words.stream().map(Repetition::quoted).collect(Collectors.joining(" "));
        report.put("repeat", words)
                .line(
                        "To repeat",
                        line.length() <= LONGEST_SHOWN
                                ? line
                                : "see \"repeat\" in the output of --json, which has the whole kernel");
    }

    private static String quoted(String word) {
        return word.matches("[\\w.,:=+/%-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
    }
}
