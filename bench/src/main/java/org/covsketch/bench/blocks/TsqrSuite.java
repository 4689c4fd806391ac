package org.covsketch.bench.blocks;

import java.io.IOException;
import java.util.List;
import org.covsketch.bench.harness.Comparison;
import org.covsketch.bench.harness.Measurer;
import org.covsketch.bench.harness.SuiteReport;
import org.covsketch.bench.harness.Timing;
import org.covsketch.bench.harness.Trial;
import org.covsketch.bench.harness.Trial.Pace;

/** The tall and skinny QR factorisation. */
public final class TsqrSuite {
    private static final List<String> ROUTINES =
            List.of("dgeqrf/0/0", "dgeqr/0/0", "dgeqrt/32/0", "dgeqrt/128/0", "dlatsqr/16/1024", "dlatsqr/32/4096");

    private static final int SINGULAR = 20;

    private TsqrSuite() {}

    public static void headline(Measurer session, SuiteReport report) throws IOException {
        report.add(againstLapack(session, 5));
    }

    private static Comparison againstLapack(Measurer session, int digits) throws IOException {
        int rows = session.size(200_000, 5000);
        Trial trial = Trial.of(TsqrBenchmark.class)
                .with("rows", rows)
                .with("threads", 2)
                .with("digits", 1)
                .with("side", "ours");
        Timing best = Timing.MISSING;
        String winner = "LAPACK";
        for (String routine : ROUTINES) {
            Timing timing =
                    ProductSuite.openBlas(session, trial.with("side", routine).at(Pace.SLOW));
            if (!(timing.seconds() >= best.seconds())) {
                best = timing;
                winner = "OpenBLAS's fastest QR, " + routine.substring(0, routine.indexOf('/'));
            }
        }
        String name = "QR " + rows + " × " + TsqrBenchmark.COLUMNS
                + (digits == SINGULAR ? ", singular" : ", condition 1e" + digits);
        return Comparison.ofTimes(name, 2, session.timing(trial.with("digits", digits)), winner, best, 1.5)
                .atPeak(PeakBenchmark.seconds(session, 2.0 * rows * TsqrBenchmark.COLUMNS * TsqrBenchmark.COLUMNS, 2));
    }

    public static void rest(Measurer session, SuiteReport report) throws IOException {
        for (int digits : new int[] {1, 12, SINGULAR}) {
            report.add(againstLapack(session, digits));
        }
        report.note("LAPACK's side is the fastest of " + ROUTINES + ", each as routine/panel/rows.");
        report.note("""
                At a condition of 10 ours is one Cholesky pass. Beyond, the triangle of a sample of the rows first
                preconditions them. The rows here are all alike; where a few dominate, that fails its check and the work is
                done again. The singular matrix takes Householder steps. LAPACK's time does not depend on the condition.
                Ours includes copying and checking its input; LAPACK works in place, and is not charged for a copy.""");
    }
}
