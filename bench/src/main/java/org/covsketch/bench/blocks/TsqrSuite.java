package org.covsketch.bench.blocks;

import java.io.IOException;
import org.covsketch.bench.harness.Comparison;
import org.covsketch.bench.harness.Measurer;
import org.covsketch.bench.harness.SuiteReport;
import org.covsketch.bench.harness.Trial;
import org.covsketch.bench.harness.Trial.Pace;

/** The tall and skinny QR factorisation. */
public final class TsqrSuite {
    private TsqrSuite() {}

    public static void run(Measurer session, SuiteReport report) throws IOException {
        int rows = session.size(200_000, 3000);
        String name = "TSQR " + rows + " × " + TsqrBenchmark.COLUMNS;
        Trial trial = Trial.of(TsqrBenchmark.class)
                .with("rows", rows)
                .with("threads", 2)
                .with("side", "ours");
        double ours = session.seconds(trial),
                peer =
                        ProductSuite.openBlas(
                                session, trial.with("side", "dgeqrf").at(Pace.SLOW));
        report.add(Comparison.ofTimes(name, 2, ours, "OpenBLAS dgeqrf", peer, 4));
        ProductSuite.compareThreads(session, report, name, trial);
        report.note(
                "Ours includes copying and checking its input. `dgeqrf` works in place, and is not charged for a copy.");
    }
}
