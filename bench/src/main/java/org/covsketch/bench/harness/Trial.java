package org.covsketch.bench.harness;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;

/** One fork of a JMH benchmark, with one value for each parameter that has a choice. */
public record Trial(
        Class<? extends Measured> benchmark, Map<String, String> parameters, List<String> flags, Pace pace) {
    /** How long one call takes, which decides how it is timed. */
    public enum Pace {
        /** Well under a second: called over and over, after a warm-up. */
        BRISK,
        /** The same for a call through so much code that compiling it takes several seconds. */
        BROAD,
        /** Seconds: single calls. The set-up's check is the warm-up. */
        SLOW,
        /** The same, after one call to warm up. */
        WARM_SHOTS,
        /** Most of a minute: one call. */
        ONCE,
        /** The later calls of a {@link WholeCall}. */
        WARM,
        /** Its first call. */
        FIRST
    }

    public static Trial of(Class<? extends Measured> benchmark) {
        return new Trial(benchmark, Map.of(), List.of(), Pace.BRISK);
    }

    public Trial with(String parameter, Object value) {
        var changed = new TreeMap<>(parameters);
        changed.put(parameter, value.toString());
        return new Trial(benchmark, changed, flags, pace);
    }

    public Trial withFlag(String jvmFlag) {
        var changed = new ArrayList<>(flags);
        changed.add(jvmFlag);
        return new Trial(benchmark, parameters, changed, pace);
    }

    public Trial at(Pace pace) {
        return new Trial(benchmark, parameters, flags, pace);
    }

    Options options(Effort effort, String log) {
        ChainedOptionsBuilder options = new OptionsBuilder()
                .include("^" + benchmark.getName() + "\\."
                        + (pace == Pace.WARM ? "warm" : pace == Pace.FIRST ? "first" : ""))
                // Naming the flags keeps the fork from inheriting this JVM's, which hold a path.
                .jvmArgs(flags.toArray(String[]::new))
                .addProfiler(GCProfiler.class)
                .shouldFailOnError(true)
                .output(log);
        parameters.forEach(options::param);
        if (pace == Pace.BRISK || pace == Pace.BROAD) {
            TimeValue time = TimeValue.milliseconds(effort.milliseconds);
            options.mode(Mode.AverageTime)
                    .warmupIterations((pace == Pace.BROAD ? 5 : 1) * effort.warmUps)
                    .warmupTime(time);
            options.measurementIterations(effort.iterations).measurementTime(time);
        } else {
            options.mode(Mode.SingleShotTime)
                    .warmupIterations(pace == Pace.WARM || pace == Pace.WARM_SHOTS ? 1 : 0)
                    .measurementIterations(pace == Pace.ONCE || pace == Pace.FIRST ? 1 : effort.shots);
        }
        return options.build();
    }

    @Override
    public String toString() {
        return benchmark.getSimpleName() + " " + parameters + (flags.isEmpty() ? "" : " " + flags);
    }
}
