package org.covsketch.bench.harness;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.covsketch.bench.harness.Command.Usage;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.results.format.ResultFormatFactory;
import org.openjdk.jmh.results.format.ResultFormatType;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.util.Statistics;

/** One invocation's means of measuring. A trial that is asked for again is run once a round. */
public final class Measurer implements AutoCloseable {
    private static final String PYTHON = System.getenv().getOrDefault("PYTHON", "/usr/bin/python3");

    private final Path root;
    private final Effort effort;
    private final Path scratch;
    private final Map<Trial, List<RunResult>> forks = new HashMap<>();
    private final Set<Trial> runThisRound = new HashSet<>();
    private final Map<Trial, RunResult> used = new LinkedHashMap<>();

    public Measurer(Path root, Effort effort) throws IOException {
        this.root = root;
        this.effort = effort;
        scratch = Files.createTempDirectory("covsketch-bench");
    }

    /** Returns the real size of a problem, or the tiny one in a smoke run. */
    public int size(int real, int tiny) {
        return effort == Effort.SMOKE ? tiny : real;
    }

    /** Returns whether only the rows of the first screen are wanted. */
    public boolean isHeadline() {
        return effort == Effort.HEADLINE;
    }

    /** Returns the commit that is measured, and whether its code has been changed since. */
    public String commit() throws InterruptedException {
        try {
            Command git = command(List.of("git", "-C", root));
            String changes = git.and("status", "--porcelain", "--", ".", ":!results", ":!*.md")
                    .run(scratch)
                    .output();
            return "commit "
                    + git.and("rev-parse", "--short", "HEAD")
                            .run(scratch)
                            .output()
                            .strip() + (changes.isBlank() ? "" : " with changes");
        } catch (IOException notInGit) {
            return "no commit";
        }
    }

    /** Returns a place for a file, in the folder where commands run. It is deleted with the session. */
    public Path scratch(String name) {
        return scratch.resolve(name);
    }

    /** Returns the time of one call in the fastest iteration, since whatever else the machine does only adds to it. */
    public double seconds(Trial trial) throws IOException {
        return seconds(result(trial));
    }

    /** Returns that time, with the range of the forks' own such times, or of the iterations of a lone fork. */
    public Timing timing(Trial trial) throws IOException {
        RunResult best = result(trial);
        List<RunResult> all = Objects.requireNonNull(forks.get(trial));
        Statistics iterations = best.getPrimaryResult().getStatistics();
        DoubleStream times = all.size() > 1
                ? all.stream().mapToDouble(Measurer::seconds)
                : DoubleStream.of(1, iterations.getMax() / iterations.getMin())
                        .limit(iterations.getN())
                        .map(factor -> factor * seconds(best));
        return Timing.among(seconds(best), times.summaryStatistics());
    }

    /** Returns the median of a secondary result: one of the benchmark's counters, or of the GC profiler's. */
    public double counter(Trial trial, String name) throws IOException {
        return Objects.requireNonNull(result(trial).getSecondaryResults().get(name), name)
                .getStatistics()
                .getPercentile(50);
    }

    /** Returns {@code bin/covsketch} with these arguments, already built so that no timing includes the build. */
    public Command covsketch(Object... arguments) throws IOException, InterruptedException {
        List<Object> launcher = List.of(root.resolve("bin/covsketch"));
        command(launcher, "--help").run(scratch);
        return command(launcher, arguments);
    }

    /** Returns a main class of this module with these arguments, in a JVM set up as the launcher's is. */
    public Command java(Class<?> main, Object... arguments) {
        return command(
                List.of(
                        Path.of(System.getProperty("java.home"), "bin", "java"),
                        "--add-modules=jdk.incubator.vector",
                        "--enable-native-access=ALL-UNNAMED",
                        "-XX:+UseG1GC",
                        "-XX:MaxRAMPercentage=60",
                        "-cp",
                        System.getProperty("java.class.path"),
                        main.getName()),
                arguments);
    }

    /** Returns a script of {@code bench/src/main/python} with these arguments. */
    public Command python(String script, Object... arguments) {
        return command(List.of(PYTHON, root.resolve("bench/src/main/python").resolve(script)), arguments);
    }

    /** Returns whether Python is installed and can import the module. */
    public boolean pythonHas(String module) throws InterruptedException {
        try {
            command(List.of(PYTHON, "-c", "import " + module)).run(scratch);
            return true;
        } catch (IOException missing) {
            return false;
        }
    }

    public Usage once(Command command) throws IOException, InterruptedException {
        System.err.println("  " + command);
        return command.run(scratch);
    }

    int rounds() {
        return effort.rounds;
    }

    void startRound() {
        runThisRound.clear();
    }

    /** Returns JMH's JSON for the trials asked for since the last call, or nothing if there were none. */
    String takeJmhJson() {
        var json = new ByteArrayOutputStream();
        if (!used.isEmpty()) {
            ResultFormatFactory.getInstance(ResultFormatType.JSON, new PrintStream(json, true, StandardCharsets.UTF_8))
                    .writeOut(used.values());
        }
        used.clear();
        return json.toString(StandardCharsets.UTF_8)
                .replaceAll("\"jvm\" : \".*\"", "\"jvm\" : \"java\"")
                .strip();
    }

    @Override
    public void close() throws IOException {
        Results.delete(scratch);
    }

    private RunResult result(Trial trial) throws IOException {
        if (!runThisRound.contains(trial)) {
            System.err.println("  " + trial);
            Path log = scratch("jmh.log");
            try {
                forks.computeIfAbsent(trial, _ -> new ArrayList<>())
                        .add(new Runner(trial.options(effort, log.toString())).runSingle());
            } catch (RunnerException e) {
                throw new IOException(trial + ": " + e.getMessage() + "\n" + Files.readString(log), e);
            }
            runThisRound.add(trial);
        }
        RunResult result = Collections.min(
                Objects.requireNonNull(forks.get(trial)), Comparator.comparingDouble(Measurer::seconds));
        used.put(trial, result);
        return result;
    }

    private static double seconds(RunResult result) {
        return result.getPrimaryResult().getStatistics().getMin()
                * result.getParams().getTimeUnit().toNanos(1)
                / 1e9;
    }

    private static Command command(List<Object> program, Object... arguments) {
        return new Command(
                Stream.concat(program.stream(), Arrays.stream(arguments))
                        .map(Object::toString)
                        .toList(),
                Map.of());
    }
}
