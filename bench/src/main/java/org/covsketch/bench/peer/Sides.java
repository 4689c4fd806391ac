package org.covsketch.bench.regression;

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
import org.covsketch.bench.harness.Measurer;
import org.covsketch.bench.harness.RealData.Split;
import org.covsketch.bench.harness.Timing;
import org.covsketch.support.Check;

/** The commands of each side of a comparison, all on the same number of threads. Each prints one JSON object. */
public final class Sides {
    static final int THREADS = 2;

    private static final Path BENCH =
            Path.of(System.getProperty("covsketch.root", ""), "bench").toAbsolutePath();

    private Sides() {}

    /** Returns the default fit, with no choice made for it. */
    static Command defaultFit(Measurer session, Split split) throws IOException, InterruptedException {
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

    /** Returns one of our commands with the launcher of release 0.1.0, if {@code COVSKETCH_RELEASE} names one. */
    public static Optional<Command> release(Measurer session, Command ours) throws IOException, InterruptedException {
        String launcher = System.getenv("COVSKETCH_RELEASE");
        if (launcher == null) {
            return Optional.empty();
        }
        session.once(new Command(List.of(launcher, "--help"), ours.environment()));
        List<String> words = new ArrayList<>(ours.words());
        words.set(0, launcher);
        return Optional.of(new Command(words, ours.environment()));
    }

    /** Runs the sides in turn, so that a slow spell of the machine falls on all, and returns each one's median run. */
    static List<Optional<Usage>> inTurns(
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
    static Optional<Usage> once(Measurer session, Optional<Command> side) throws IOException, InterruptedException {
        return side.isPresent() ? Optional.of(session.once(side.get())) : Optional.empty();
    }

    /** Returns a script's command, unless scikit-learn is missing. */
    static Optional<Command> scikitLearn(Measurer session, String script, Object... arguments)
            throws InterruptedException {
        return session.pythonHas("sklearn")
                ? Optional.of(session.python(script, arguments).withNativeThreads(THREADS))
                : Optional.empty();
    }

    /** Returns the command of {@code SmileFit}, unless Smile cannot be fetched or cannot load its native libraries. */
    static Optional<Command> smile(Measurer session, Object... arguments) throws InterruptedException {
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
    static String text(Usage usage, String key) {
        Matcher match = Pattern.compile('"' + key + "\"\\s*:\\s*\"([^\"]*)\"").matcher(usage.output());
        Check.that(match.find(), "no string is named %s in %s", key, usage.output());
        return match.group(1);
    }

    /** Returns a peer's figure, or NaN if the peer is missing. */
    static double number(Optional<Usage> peer, String key) {
        return peer.map(usage -> usage.number(key)).orElse(Double.NaN);
    }

    /** Returns a peer's time, or that it is missing. */
    static Timing timing(Optional<Usage> peer) {
        return peer.map(Usage::timing).orElse(Timing.MISSING);
    }

    /** Returns the versions, the OpenBLAS core and its threads, as the peer found them while it ran. */
    static String libraries(Optional<Usage> peer) {
        return peer.map(usage -> text(usage, "libraries")).orElse("missing");
    }
}
