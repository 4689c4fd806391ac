package org.covsketch.bench.peer;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.covsketch.bench.harness.Command;
import org.covsketch.bench.harness.Command.Usage;
import org.covsketch.bench.harness.Comparison;
import org.covsketch.bench.harness.Measurer;
import org.covsketch.bench.harness.RealData.Split;
import org.covsketch.bench.harness.Timing;
import org.covsketch.support.Check;

/** The commands of each side of a comparison, all on the same number of threads. Each prints one JSON object. */
public final class Sides {
    public static final int THREADS = 2;

    private static final Path BENCH =
            Path.of(System.getProperty("covsketch.root", ""), "bench").toAbsolutePath();

    private Sides() {}

    /** Returns the default fit, with no choice made for it. */
    public static Command defaultFit(Measurer session, Split split) throws IOException, InterruptedException {
        return session.covsketch(
                "fit",
                split.train(),
                "--test",
                split.test(),
                "--predictions",
                session.scratch("predictions.csv"),
                "--threads",
                THREADS,
                "--json");
    }

    /** Runs one of our commands in turns with the same on the latest release. */
    public static Pair besideRelease(Measurer session, int turns, Command ours)
            throws IOException, InterruptedException {
        // Ours goes last, so that the files left behind are ours.
        List<Optional<Usage>> runs = inTurns(
                session,
                turns,
                Usage::seconds,
                List.of(Release.LATEST.inPlaceOfOurs(session, ours), Optional.of(ours)));
        return new Pair(runs.getLast().orElseThrow(), runs.getFirst());
    }

    /** Our run of a command, and the release's unless it is missing. */
    public record Pair(Usage ours, Optional<Usage> release) {
        public Comparison comparison(String name, double target) {
            return Comparison.ofTimes(name, THREADS, ours.timing(), Release.LATEST.toString(), timing(release), target);
        }

        /** Holds an error that both sides print to at most {@code factor} times the release's. */
        public Comparison error(String name, String key, double factor, String unit) {
            return Comparison.atMost(
                    name + " " + unit,
                    THREADS,
                    ours.number(key),
                    factor,
                    Release.LATEST.toString(),
                    number(release, key),
                    unit);
        }
    }

    /** Runs the sides in turn, so that a slow spell of the machine falls on all, and returns each one's median run. */
    public static List<Optional<Usage>> inTurns(
            Measurer session, int turns, ToDoubleFunction<Usage> time, List<Optional<Command>> sides)
            throws IOException, InterruptedException {
        List<List<Usage>> runs =
                Stream.<List<Usage>>generate(ArrayList::new).limit(sides.size()).toList();
        for (int turn = 0; turn < turns; turn++) {
            for (int side = 0; side < sides.size(); side++) {
                once(session, sides.get(side)).ifPresent(runs.get(side)::add);
            }
        }
        return runs.stream().map(side -> Usage.median(side, time)).toList();
    }

    /** Runs a side, unless it is missing. */
    public static Optional<Usage> once(Measurer session, Optional<Command> side)
            throws IOException, InterruptedException {
        return side.isPresent() ? Optional.of(session.once(side.get())) : Optional.empty();
    }

    /** Returns a script's command, unless the module that it needs is missing. */
    public static Optional<Command> python(Measurer session, String module, String script, Object... arguments)
            throws InterruptedException {
        return session.pythonHas(module)
                ? Optional.of(session.python(script, arguments).withNativeThreads(THREADS))
                : Optional.empty();
    }

    /** Returns the command of {@code SmileFit}, unless Smile cannot be fetched or cannot load its native libraries. */
    public static Optional<Command> smile(Measurer session, Object... arguments) throws InterruptedException {
        try {
            String pom = BENCH.resolve("pom.xml").toString();
            session.once(new Command(List.of("mvn", "-B", "-q", "-f", pom, "dependency:copy@smile"), Map.of()));
            session.once(smileFit("probe"));
        } catch (IOException missing) {
            System.err.println("  Smile is missing: " + missing.getMessage());
            return Optional.empty();
        }
        return Optional.of(smileFit(arguments));
    }

    /** Smile is under the GPL, so what calls it is run from source, and no jar of ours holds or links to it. */
    private static Command smileFit(Object... arguments) {
        Stream<Object> program = Stream.of(
                Path.of(System.getProperty("java.home"), "bin", "java"),
                "--enable-native-access=ALL-UNNAMED",
                "-XX:+UseG1GC",
                "-XX:MaxRAMPercentage=60",
                // A threaded OpenBLAS factorisation needs more stack than Java gives by default.
                "-Xss256m",
                "-XX:ActiveProcessorCount=" + THREADS,
                "-cp",
                BENCH.resolve("target/smile") + "/*" + File.pathSeparator + System.getProperty("java.class.path"),
                BENCH.resolve("src/main/smile/SmileFit.java"));
        List<String> words = Stream.concat(program, Arrays.stream(arguments))
                .map(Object::toString)
                .toList();
        return new Command(words, Map.of()).withNativeThreads(THREADS);
    }

    /** Returns the string under the first key of this name in the JSON that was printed. */
    public static String text(Usage usage, String key) {
        Matcher match = Pattern.compile('"' + key + "\"\\s*:\\s*\"([^\"]*)\"").matcher(usage.output());
        Check.that(match.find(), "no string is named %s in %s", key, usage.output());
        return match.group(1);
    }

    /** Returns a peer's figure, or NaN if the peer is missing. */
    public static double number(Optional<Usage> peer, String key) {
        return peer.map(usage -> usage.number(key)).orElse(Double.NaN);
    }

    /** Returns a peer's time, or that it is missing. */
    public static Timing timing(Optional<Usage> peer) {
        return peer.map(Usage::timing).orElse(Timing.MISSING);
    }

    /** Returns the versions, the OpenBLAS core and its threads, as the peer found them while it ran. */
    public static String libraries(Optional<Usage> peer) {
        return peer.map(usage -> text(usage, "libraries")).orElse("missing");
    }
}
