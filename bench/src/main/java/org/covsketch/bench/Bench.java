package org.covsketch.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.covsketch.bench.harness.Effort;
import org.covsketch.bench.harness.Findings;
import org.covsketch.bench.harness.Machine;
import org.covsketch.bench.harness.Measurer;
import org.covsketch.bench.harness.Results;
import org.covsketch.bench.harness.Suite;
import org.covsketch.support.Check;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The command behind {@code bin/bench}. */
@Command(
        name = "bin/bench",
        description =
                "Measures covsketch against its peers. With no pattern, --headline or --quick, it rewrites results/.",
        footer = "%nExample: bin/bench 'transforms|tsqr' --quick --output ratios.csv",
        sortOptions = false)
public final class Bench implements Callable<Integer> {
    private static final String LEGEND = """
            A ratio is theirs over ours, so above 1 covsketch does better. The spread is its range over repeats, the target is
            the ratio that we aim for, and the share of peak is our arithmetic over the most that the cores can do.
            "missing" is a peer that is not installed; docs/benchmarks.md says how to get each.
            """;

    @Parameters(arity = "0..1", paramLabel = "PATTERN", description = "A regular expression for the suites to run.")
    private @Nullable String pattern;

    @Option(names = "--headline", description = "Measure the main figures, in under ten minutes.")
    private boolean headline;

    @Option(names = "--quick", description = "Measure briefly; with no pattern, only the building blocks.")
    private boolean quick;

    @Option(names = "--output", paramLabel = "FILE", description = "Where the CSV goes (target/bench.csv).")
    private @Nullable Path output;

    @Option(names = "--record", description = "Rewrite these suites in results/, and its summary.")
    private boolean recording;

    @Option(names = "--smoke", description = "Only check that the suites run, at tiny sizes.")
    private boolean smoke;

    @Option(names = "--list", description = "List the suites.")
    private boolean list;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    public static void main(String[] arguments) {
        // JMH writes its JSON in the default locale.
        Locale.setDefault(Locale.ROOT);
        System.exit(new CommandLine(new Bench())
                .setExecutionExceptionHandler((e, _, _) -> {
                    System.err.println("bench: " + (e instanceof IllegalArgumentException ? e.getMessage() : e));
                    return 2;
                })
                .execute(arguments));
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        List<Suite> suites = pattern != null ? Suites.matching(pattern) : quick ? Suites.BUILDING_BLOCKS : Suites.ALL;
        if (headline) {
            suites = suites.stream().filter(suite -> suite.headline() != null).toList();
        }
        if (list) {
            suites.forEach(suite -> System.out.printf("%-14s %s%n", suite.name(), suite.description()));
            return 0;
        }
        Check.that(!(smoke && recording), "the figures of --smoke mean nothing, so cannot be recorded");
        Check.that(
                !(headline && (recording || quick || smoke)),
                "--headline measures a part of each suite, at its own pace; drop --record, --quick or --smoke");
        Path root = Path.of(System.getProperty("covsketch.root", "")).toAbsolutePath();
        Effort effort = smoke ? Effort.SMOKE : quick ? Effort.QUICK : headline ? Effort.HEADLINE : Effort.FULL;
        boolean kept = recording || (pattern == null && effort == Effort.FULL);
        var results = new Results(Files.createDirectories(root.resolve(kept ? "results" : "target/results")));
        Path csv = output != null
                ? output
                : Files.createDirectories(root.resolve("target")).resolve("bench.csv");
        Check.that(
                !Files.isDirectory(csv)
                        && Files.isWritable(
                                Files.exists(csv) ? csv : csv.toAbsolutePath().resolveSibling(".")),
                "cannot write %s",
                csv);

        try (var session = new Measurer(root, effort)) {
            String machine = String.join(
                    ", ", session.commit(), Machine.describe(), effort.name().toLowerCase(Locale.ROOT) + " run");
            Findings run = Findings.of(suites, session, results, machine);
            System.out.println(machine + "\n\n" + run.ratios().forReading().markdown() + "\n" + LEGEND);
            run.ratios().writeCsv(csv);
            results.summarise(Suites.ALL);
            System.err.println("Wrote " + csv + " and " + results.folder());
            run.skipped().forEach(name -> System.err.println("bench: the suite " + name + " was skipped; see above"));
            run.failed().forEach(name -> System.err.println("bench: the suite " + name + " failed; see above"));
            return run.failed().isEmpty() ? 0 : 1;
        }
    }
}
