package org.covsketch.bench.blocks;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import org.covsketch.Sketch;
import org.covsketch.bench.harness.Comparison;
import org.covsketch.bench.harness.Measurer;
import org.covsketch.bench.harness.ResultTable;
import org.covsketch.bench.harness.SuiteReport;
import org.covsketch.bench.harness.Trial;
import org.covsketch.bench.harness.Trial.Pace;
import org.covsketch.support.Check;

/** Structured test matrices against the Gaussian one on the tuned product. */
public final class SketchSuite {
    /** How much larger the structured sketch's error may be, and still count as the same. */
    private static final double SAME_ERROR = 1.1;

    private SketchSuite() {}

    public static void run(Measurer session, SuiteReport report) throws IOException {
        int rows = session.size(16_000, 1500), rank = session.size(1000, 100);
        String size = ", n = " + rows + ", rank " + rank;
        report.note("K is `" + SketchProblem.KERNEL
                + "` on uniform points in three dimensions. The Gaussian side is timed once.");

        Trial product = hadamard(SketchBenchmark.class, rows, rank);
        ProductSuite.compareThreads(session, report, "KΩ hadamard" + size, product, 1.7);
        double gaussian = session.seconds(gaussian(product));
        for (Sketch kind : List.of(Sketch.HADAMARD, Sketch.COSINE, Sketch.HARTLEY, Sketch.FOURIER)) {
            String name = "KΩ " + kind.name().toLowerCase(Locale.ROOT) + size;
            report.add(Comparison.ofTimes(
                            name,
                            1,
                            session.seconds(product.with("sketch", kind.name())),
                            "our Gaussian Ω",
                            gaussian,
                            10)
                    .withoutPeer());
        }

        compareFactors(session, report, "sketch factorisation" + size, hadamard(FactorBenchmark.class, rows, rank));
    }

    private static void compareFactors(Measurer session, SuiteReport report, String name, Trial ours)
            throws IOException {
        Trial peer = gaussian(ours);
        double error = session.counter(ours, "frobeniusError"), peerError = session.counter(peer, "frobeniusError");
        Check.that(
                error <= SAME_ERROR * peerError, "the errors differ: %s, and %s with a Gaussian Ω", error, peerError);
        report.add(
                Comparison.ofTimes(name, 1, session.seconds(ours), "the same with Gaussian Ω", session.seconds(peer), 3)
                        .withoutPeer());
        ProductSuite.compareThreads(session, report, name, ours, 1.7);
        ResultTable errors = report.table("errors", "The whole factorisation", "sketch", "seconds", "‖K − UUᵀ‖_F");
        errors.row("hadamard", session.seconds(ours), error);
        errors.row("gaussian", session.seconds(peer), peerError);
    }

    private static Trial hadamard(Class<? extends SketchProblem> benchmark, int rows, int rank) {
        return Trial.of(benchmark)
                .at(Pace.WARM_SHOTS)
                .with("rows", rows)
                .with("rank", rank)
                .with("threads", 1)
                .with("sketch", "HADAMARD");
    }

    private static Trial gaussian(Trial trial) {
        return trial.with("sketch", "GAUSSIAN").at(Pace.ONCE);
    }
}
