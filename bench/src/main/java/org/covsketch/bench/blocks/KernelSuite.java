package org.covsketch.bench.blocks;

import java.io.IOException;
import java.util.List;
import org.covsketch.bench.harness.Comparison;
import org.covsketch.bench.harness.Measurer;
import org.covsketch.bench.harness.SuiteReport;
import org.covsketch.bench.harness.Trial;

/** Covariance entries, made and used at once. */
public final class KernelSuite {
    /** An exponential by a polynomial, and the two products with the vector. */
    private static final int FLOPS_AN_ENTRY = 32;

    private KernelSuite() {}

    public static void run(Measurer session, SuiteReport report) throws IOException {
        report.note("K has " + rows(session)
                + " rows, and both sides compute one triangle. An entry counts as 4 flops for each input, and "
                + FLOPS_AN_ENTRY + " more.");
        for (String kernel : List.of("se", "matern")) {
            for (int inputs : new int[] {3, 21}) {
                Trial trial = ours(session, kernel, inputs);
                String name = "K·v " + kernel.replace("matern", "matern 3/2") + ", " + inputs + " inputs";
                double flops = Math.pow(rows(session), 2) / 2 * (4 * inputs + FLOPS_AN_ENTRY);
                report.add(Comparison.ofTimes(
                                name,
                                1,
                                session.timing(trial),
                                "our scalar loop with Math.exp",
                                session.timing(trial.with("side", "scalar")),
                                4)
                        .withoutPeer()
                        .atPeak(PeakBenchmark.seconds(session, flops, 1)));
            }
        }
    }

    static int rows(Measurer session) {
        return session.size(3000, 300);
    }

    static Trial ours(Measurer session, String kernel, int inputs) {
        return Trial.of(KernelBenchmark.class)
                .with("kernel", kernel)
                .with("inputs", inputs)
                .with("rows", rows(session))
                .with("side", "ours");
    }
}
