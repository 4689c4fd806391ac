package org.covsketch.bench.regression;

import static org.covsketch.bench.regression.Sides.THREADS;

import java.io.IOException;
import org.covsketch.bench.harness.Command.Usage;
import org.covsketch.bench.harness.Comparison;
import org.covsketch.bench.harness.Measurer;
import org.covsketch.bench.harness.RealData;
import org.covsketch.bench.harness.SuiteReport;
import org.covsketch.bench.peer.OpenBlasPeer;

/** A whole fit of a table too large for an exact process, against the one step that an exact process cannot avoid. */
public final class SarcosSuite {
    private SarcosSuite() {}

    public static void run(Measurer session, SuiteReport report) throws IOException, InterruptedException {
        Usage ours = session.median(
                Sides.defaultFit(session, RealData.SARCOS.split(session)).with("JAVA_OPTS", "-Xmx2g"));
        int rows = (int) ours.number("rows"), order = session.size(12_000, 100);
        double measured = OpenBlasPeer.isPresent() ? OpenBlasPeer.choleskySeconds(order, THREADS) : Double.NaN;
        double scaled = measured * Math.pow((double) rows / order, 3);
        report.add(Comparison.ofTimes(
                        "SARCOS, whole approximate fit in a 2 GB heap",
                        THREADS,
                        ours.seconds(),
                        "one OpenBLAS Cholesky, scaled by n³",
                        scaled,
                        8)
                .withoutPeer());
        report.note("""
                Ours is the whole default command under `-Xmx2g`: start-up, reading, learning, fitting, and writing
                predictions for every tenth row, which is held out. The peer is one `dpotrf` alone, without filling the
                matrix, learning or predicting. It is timed once at a smaller order, and scaled by n³.""");
        report.table("fit", "Our fit", "rows", "seconds", "RMSE", "peak MB")
                .row(rows, ours.seconds(), ours.number("rmse"), ours.peakMegabytes());
        report.table("cholesky", "The dense factorisation", "order measured", "seconds", "GFLOP/s", "seconds, scaled")
                .row(order, measured, Math.pow(order, 3) / 3e9 / measured, scaled);
    }
}
