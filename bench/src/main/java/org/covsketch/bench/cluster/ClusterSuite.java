package org.covsketch.bench.cluster;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Stream;
import org.covsketch.bench.harness.Command;
import org.covsketch.bench.harness.Command.Usage;
import org.covsketch.bench.harness.Measurer;
import org.covsketch.bench.harness.ResultTable;
import org.covsketch.bench.harness.SuiteReport;

/** A fit on a standalone Spark cluster, and the same fit with an executor ended halfway. */
public final class ClusterSuite {
    private ClusterSuite() {}

    public static void run(Measurer session, SuiteReport report) throws IOException, InterruptedException {
        int rows = session.size(300_000, 70_000);
        Usage run = session.once(command("--rows", rows, "--kill-executor"));
        int rank = (int) run.number("rank");
        double rmse = run.number("rmse");
        ResultTable table = report.table(
                "cluster", "A master and two workers", "fit", "rows", "rank", "seconds", "tasks lost", "test RMSE");
        table.row("first", rows, rank, run.number("seconds"), 0, rmse);
        table.row(
                "second, with an executor ended",
                rows,
                rank,
                run.number("secondsWithCrash"),
                (int) run.number("lostTasks"),
                rmse);
        report.note("""
                From `bin/spark-cluster --kill-executor`, which fails unless both fits have the same log likelihood and
                predictions to the last bit. Each worker has one core and 1 GB, and all share this machine with the driver.
                The rows have three inputs and noise of standard deviation 0.1, which is the least possible RMSE.
                The times include generating the rows and learning the kernel, but not starting the cluster.
                Only the first fit pays for warming up the JVMs.
                """);
    }

    /** Returns {@code bin/spark-cluster --json} with further arguments. */
    static Command command(Object... arguments) {
        Path script = Path.of(System.getProperty("covsketch.root"), "bin", "spark-cluster");
        return new Command(
                Stream.concat(Stream.of(script, "--json"), Arrays.stream(arguments))
                        .map(Object::toString)
                        .toList(),
                Map.of());
    }
}
