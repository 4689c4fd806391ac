package org.covsketch.cli.report;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ForkJoinPool;
import java.util.function.Supplier;
import org.covsketch.AccuracyException;
import org.covsketch.cli.output.OutputFile;
import org.covsketch.execution.SlowPath;
import org.covsketch.support.Check;
import org.jspecify.annotations.Nullable;

/** One run of one command: its report, its warnings, its progress bar and its threads. */
public final class Session implements AutoCloseable {
    private static final int ACCURACY_NOT_REACHED = 3;

    private final long start = System.nanoTime();
    private final boolean json;
    private final Report report = new Report();
    private final ProgressBar progress = ProgressBar.onStandardError();
    private final List<String> warnings = new ArrayList<>();
    private final List<String> shortfalls = new ArrayList<>();
    private final List<ForkJoinPool> pools = new ArrayList<>();
    private boolean standardOutputTaken;

    /** Starts a run that ends in a JSON object, or else in a summary for people. */
    public Session(boolean json) {
        this.json = json;
    }

    public boolean isJson() {
        return json;
    }

    public Report report() {
        return report;
    }

    public ProgressBar progress() {
        return progress;
    }

    /** Returns the time since the command started. */
    public double seconds() {
        return (System.nanoTime() - start) / 1e9;
    }

    /** Returns a pool that lasts as long as this session. */
    public ForkJoinPool pool(int threads) {
        pools.add(new ForkJoinPool(threads));
        return pools.getLast();
    }

    /** Prints a warning now, unless it has been given already, and keeps it for the JSON. */
    public synchronized void warn(String warning) {
        if (!warnings.contains(warning)) {
            warnings.add(warning);
            progress.clear();
            System.err.println(Words.oneLine("covsketch: warning: " + warning));
        }
    }

    /** Gives the library's warning about its slow path in this session's form, and not in its logger's. */
    public void warnIfSlow() {
        SlowPath.takeWarning().ifPresent(this::warn);
    }

    /** Checks the outputs as {@link OutputFile#check} does. One that is standard output moves the summary to standard error. */
    public void checkOutputs(List<? extends @Nullable Path> inputs, List<? extends @Nullable Path> outputs) {
        OutputFile.check(inputs, outputs);
        for (Path output : outputs) {
            standardOutputTaken |= output != null && OutputFile.isStandardOutput(output);
        }
        if (standardOutputTaken && ProgressBar.isTerminal(ProgressBar.STANDARD_OUTPUT)) {
            progress.hide();
        }
        Check.that(!(json && standardOutputTaken), "--json takes standard output, so write the rest to a file");
    }

    /** Returns the work's result, or the best that it had when it fell short of an accuracy, which the run then ends on. */
    public <T> T orBest(Class<T> type, Supplier<T> work) {
        try {
            return work.get();
        } catch (AccuracyException e) {
            fellShort(String.valueOf(e.getMessage()));
            return e.best(type);
        }
    }

    /** Records an accuracy that was not reached, which the run then ends on. */
    public void fellShort(String shortfall) {
        shortfalls.add(shortfall);
    }

    /** Prints the report, and returns the exit status. */
    public int finish() {
        progress.clear();
        String shortfall = shortfalls.isEmpty() ? null : String.join("; and ", shortfalls);
        if (json) {
            Json.print(report.put("warnings", warnings).put("shortfall", shortfall));
        } else {
            (standardOutputTaken ? System.err : System.out).print(report.summary());
        }
        Check.that(!System.out.checkError(), "cannot write to standard output: it is closed or full");
        if (shortfall == null) {
            return 0;
        }
        System.err.println(Words.oneLine("covsketch: accuracy not reached: " + shortfall
                + "; the report and any files written hold the best result so far"));
        return ACCURACY_NOT_REACHED;
    }

    @Override
    public void close() {
        progress.clear();
        pools.forEach(ForkJoinPool::shutdown);
    }
}
