package org.covsketch.bench.harness;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.covsketch.support.Check;

/** A whole program to be timed from outside, start-up included. */
public record Command(List<String> words, Map<String, String> environment) {
    /** Looking more often takes processor time from a command that uses every core. */
    private static final int POLL_MILLISECONDS = 100;

    public Command with(String variable, Object value) {
        var changed = new HashMap<>(environment);
        changed.put(variable, value.toString());
        return new Command(words, changed);
    }

    /** Returns this command with further arguments. */
    public Command and(Object... arguments) {
        return new Command(
                Stream.concat(words.stream(), Arrays.stream(arguments).map(Object::toString))
                        .toList(),
                environment);
    }

    public Command without(String word) {
        return new Command(words.stream().filter(other -> !other.equals(word)).toList(), environment);
    }

    /** Limits the threads of OpenBLAS and OpenMP, and so of NumPy and scikit-learn. */
    public Command withNativeThreads(int threads) {
        return with("OPENBLAS_NUM_THREADS", threads).with("OMP_NUM_THREADS", threads);
    }

    /** Runs in the given folder, and fails with the program's own message unless its exit status is 0. */
    Usage run(Path folder) throws IOException, InterruptedException {
        Path output = folder.resolve("command.out"), errors = folder.resolve("command.err");
        var builder = new ProcessBuilder(words)
                .directory(folder.toFile())
                .redirectOutput(output.toFile())
                .redirectError(errors.toFile());
        builder.environment().putAll(environment);
        long start = System.nanoTime();
        Process process = builder.start();
        try {
            process.getOutputStream().close();
            double peak = watchPeakBytes(process), seconds = (System.nanoTime() - start) / 1e9;
            if (process.exitValue() != 0) {
                throw new IOException(this + " exited with " + process.exitValue() + ":\n" + Files.readString(errors));
            }
            return new Usage(seconds, peak / 1e6, Files.readString(output));
        } finally {
            process.destroy();
        }
    }

    /** Linux keeps the high-water mark itself, so only growth after the last look is missed. */
    private static double watchPeakBytes(Process process) throws InterruptedException {
        Path status = Path.of("/proc", Long.toString(process.pid()), "status");
        double peak = Double.NaN;
        while (!process.waitFor(POLL_MILLISECONDS, TimeUnit.MILLISECONDS)) {
            peak = Machine.field(status, "VmHWM")
                    .map(text -> 1024 * Double.parseDouble(text.replace("kB", "")))
                    .orElse(peak);
        }
        return peak;
    }

    @Override
    public String toString() {
        return String.join(" ", words);
    }

    /**
     * What a run cost, and what it printed on standard output.
     *
     * @param peakMegabytes the most resident memory, mapped files included; NaN where the system does not tell
     * @param timing for the median of several runs, the time by which it was chosen and the range of them all
     */
    public record Usage(double seconds, double peakMegabytes, String output, Timing timing) {
        Usage(double seconds, double peakMegabytes, String output) {
            this(seconds, peakMegabytes, output, Timing.once(seconds));
        }

        /** Returns the run of median time, if there are any. */
        public static Optional<Usage> median(List<Usage> runs, ToDoubleFunction<Usage> time) {
            return runs.stream()
                    .sorted(Comparator.comparingDouble(time))
                    .skip(runs.size() / 2)
                    .findFirst()
                    .map(run -> new Usage(
                            run.seconds,
                            run.peakMegabytes,
                            run.output,
                            Timing.among(
                                    time.applyAsDouble(run),
                                    runs.stream().mapToDouble(time).summaryStatistics())));
        }

        /** Returns this run with only what it printed from the given text on. */
        public Usage after(String text) {
            Check.that(output.contains(text), "%s is not in %s", text, output);
            return new Usage(seconds, peakMegabytes, output.substring(output.indexOf(text)));
        }

        /** Returns the number at a path of keys, such as {@code parameters.noise.mean}, where its last key is not unique. */
        public double numberAt(String path) {
            int at = 0;
            for (String key : path.split("\\.", -1)) {
                at = output.indexOf('"' + key + "\" :", at);
            }
            return new Usage(0, 0, output.substring(at), timing).number(path.substring(path.lastIndexOf('.') + 1));
        }

        /** Returns the number under the first key of this name in the JSON that was printed, at any depth. */
        public double number(String key) {
            Matcher match = Pattern.compile('"' + Pattern.quote(key) + "\"\\s*:\\s*(-?[0-9][0-9.eE+-]*)")
                    .matcher(output);
            if (!match.find()) {
                throw new IllegalStateException("no number is named " + key + " in " + output);
            }
            return Double.parseDouble(match.group(1));
        }
    }
}
