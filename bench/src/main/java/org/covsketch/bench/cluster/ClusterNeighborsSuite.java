package org.covsketch.bench.cluster;

import java.io.IOException;
import org.covsketch.bench.harness.Command.Usage;
import org.covsketch.bench.harness.Comparison;
import org.covsketch.bench.harness.Measurer;
import org.covsketch.bench.harness.RealData;
import org.covsketch.bench.harness.ResultTable;
import org.covsketch.bench.harness.SuiteReport;

/** The neighbour residual on a standalone Spark cluster: its accuracy beside one machine's, and its growth with the rows. */
public final class ClusterNeighborsSuite {
    private static final int THREADS = 2;
    private static final double MOST_ERROR_RATIO = 1.08, MOST_GROWTH = 12;

    private ClusterNeighborsSuite() {}

    public static void run(Measurer session, SuiteReport report) throws IOException, InterruptedException {
        report.note("""
                From `bin/spark-cluster --residual neighbors`, beside `bin/covsketch fit` with its defaults. Each of the two
                workers has one core and 1 GB, and all share this machine with the driver. The cluster's times include
                learning, but not starting it or predicting. The real data are fitted on cold JVMs. The generated rows are
                fitted after a first fit of the smaller size, so that warming up does not flatter the ratio.""");
        ResultTable table = report.table(
                "fits",
                "The fits",
                "data",
                "rows",
                "on",
                "seconds",
                "evaluations on all rows",
                "test RMSE",
                "coverage");
        compare(RealData.MODIS, session, report, table);

        int rows = session.size(100_000, 2000);
        Usage run = session.once(ClusterSuite.command("--residual", "neighbors", "--rows", rows, "--tenth"));
        report.add(Comparison.atMost(
                "ten times the rows",
                THREADS,
                run.number("seconds"),
                MOST_GROWTH,
                "a tenth of them",
                run.number("secondsForTenth"),
                "s"));
        table.row("generated", rows / 10, "Spark", run.number("secondsForTenth"), "", "", "");
        addRow("generated", run, table);
    }

    private static void compare(RealData data, Measurer session, SuiteReport report, ResultTable table)
            throws IOException, InterruptedException {
        RealData.Split split = data.split(session);
        Usage alone = session.once(session.covsketch("fit", split.train(), "--test", split.test(), "--json"));
        Usage run = session.once(
                ClusterSuite.command("--residual", "neighbors", "--train", split.train(), "--test", split.test()));
        report.add(Comparison.atMost(
                data + " RMSE", THREADS, run.number("rmse"), MOST_ERROR_RATIO, "fit", alone.number("rmse"), "RMSE"));
        table.row(
                data,
                (int) alone.number("rows"),
                "one machine",
                alone.seconds(),
                "",
                alone.number("rmse"),
                alone.number("coverage95"));
        addRow(data.toString(), run, table);
    }

    private static void addRow(String data, Usage run, ResultTable table) {
        table.row(
                data,
                (int) run.number("rows"),
                "Spark",
                run.number("seconds"),
                (int) run.number("evaluations"),
                run.number("rmse"),
                run.number("coverage95"));
    }
}
