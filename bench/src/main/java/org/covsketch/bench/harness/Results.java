package org.covsketch.bench.harness;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A folder of stored results: one folder for each suite, and a summary that is made from all of them. */
public record Results(Path folder) {
    private static final String PAGE = "README.md";
    private static final String MACHINE = "machine.txt";
    private static final String CHART = "headline.png";
    private static final String METHOD = """
            # Results

            Written by `bin/bench`; [the benchmark guide](../docs/benchmarks.md) has the method. Both sides of a row ran in one
            invocation. For a cost the ratio is theirs over ours, so a ratio at or above its target meets it. The spread is the
            ratio's range over repeated measurements, and is empty where each side ran once.
            """;

    /** Replaces what is stored for a suite, once all of its new files are written. */
    public void store(Suite suite, SuiteReport report, String jmhJson, String machine, double seconds)
            throws IOException {
        Path draft = folder.resolve("." + suite.name()), place = folder.resolve(suite.name());
        delete(draft);
        Files.createDirectories(draft);
        report.writeFiles(draft);
        Files.writeString(draft.resolve(MACHINE), machine + "\n" + Math.round(seconds) + "\n");
        Files.writeString(
                draft.resolve(PAGE),
                "# %s\n\n%s. Measured by `bin/bench %s --record` on %s.\n\n%s"
                        .formatted(suite.name(), suite.description(), suite.name(), machine, report.markdown()));
        if (!jmhJson.isEmpty()) {
            Files.writeString(draft.resolve("jmh.json"), jmhJson + "\n");
        }
        delete(place);
        Files.move(draft, place);
    }

    /** Rewrites the summary from whatever is stored for these suites. */
    public void summarise(List<Suite> suites) throws IOException {
        ResultTable ratios = ResultTable.ofRatios();
        var index = new ResultTable(List.of("suite", "what it measures", "seconds to run", "charts"));
        Map<String, List<String>> machines = new LinkedHashMap<>();
        for (Suite suite : suites) {
            Path stored = folder.resolve(suite.name());
            if (Files.isDirectory(stored)) {
                ratios.addAll(ResultTable.read(stored.resolve(SuiteReport.RATIOS)));
                List<String> run = Files.readAllLines(stored.resolve(MACHINE));
                index.row(link(suite.name(), suite, PAGE), suite.description(), run.getLast(), charts(suite, stored));
                machines.computeIfAbsent(run.getFirst(), _ -> new ArrayList<>()).add(suite.name());
            }
        }
        var hardware = new ResultTable(List.of("commit and machine", "suites"));
        machines.forEach((machine, names) -> hardware.row(machine, String.join(", ", names)));
        ratios.writeCsv(folder.resolve(SuiteReport.RATIOS));
        Files.writeString(
                folder.resolve(PAGE),
                METHOD + "\n" + hardware.markdown() + sections(ratios) + "\n## Suites\n\n" + index.markdown());
    }

    private String sections(ResultTable ratios) throws IOException {
        var text = new StringBuilder();
        for (Section section : Section.values()) {
            ResultTable rows = ratios.where("section", section.key());
            if (!rows.rows().isEmpty()) {
                text.append("\n## " + section.title + "\n\n" + section.meaning + "\n\n"
                        + rows.forReading().markdown());
            }
            if (section == Section.HEADLINE && HeadlineChart.write(rows, folder.resolve(CHART))) {
                text.append("\n![Those ratios](" + CHART + ")\n");
            }
        }
        return text.toString();
    }

    private static String charts(Suite suite, Path stored) throws IOException {
        return list(stored).stream()
                .map(file -> stored.relativize(file).toString())
                .filter(name -> name.endsWith(".png"))
                .map(name -> link(name.replace(".png", ""), suite, name))
                .collect(Collectors.joining(", "));
    }

    private static String link(String text, Suite suite, String file) {
        return "[" + text + "](" + suite.name() + "/" + file + ")";
    }

    /** Deletes a folder of files, if it exists. */
    static void delete(Path folder) throws IOException {
        if (Files.isDirectory(folder)) {
            for (Path file : list(folder)) {
                Files.delete(file);
            }
            Files.delete(folder);
        }
    }

    private static List<Path> list(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.sorted().toList();
        }
    }
}
