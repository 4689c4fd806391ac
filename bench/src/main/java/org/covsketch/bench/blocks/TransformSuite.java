package org.covsketch.bench.blocks;

import java.io.IOException;
import org.covsketch.Backend;
import org.covsketch.bench.harness.Comparison;
import org.covsketch.bench.harness.Measurer;
import org.covsketch.bench.harness.SuiteReport;
import org.covsketch.bench.harness.Timing;
import org.covsketch.bench.harness.Trial;
import org.covsketch.bench.peer.Release;
import org.covsketch.bench.peer.TransformPeers;

/** The fast transforms. */
public final class TransformSuite {
    private TransformSuite() {}

    public static void hadamard(Measurer session, SuiteReport report) throws IOException, InterruptedException {
        for (int length : new int[] {4096, 32_768}) {
            Trial trial = ours(length);
            double additions = (double) length * Integer.numberOfTrailingZeros(length);
            report.add(Comparison.ofTimes(
                            "hadamard " + length,
                            1,
                            session.timing(trial),
                            "our textbook loop",
                            session.timing(trial.with("side", "scalar")),
                            Double.NaN)
                    .withoutPeer()
                    .atPeak(PeakBenchmark.seconds(session, additions, 1)));
            for (int bits = Math.max(128, Backend.vectorBits()); bits >= 128; bits /= 2) {
                Trial wide = bits < Backend.vectorBits() ? trial.withFlag("-Dcovsketch.vectorBits=" + bits) : trial;
                Timing release = Release.FIRST.launcher(session).isPresent()
                        ? session.timing(wide.with("side", "release"))
                        : Timing.MISSING;
                report.add(Comparison.ofTimes(
                                "hadamard " + length + ", " + bits + " bits",
                                1,
                                session.timing(wide),
                                "release 0.1.0",
                                release,
                                1.1)
                        .withoutPeer());
            }
        }
        report.note("One signal, in place. Ours includes the scaling that makes it orthonormal; the loop does not.");
    }

    public static void headline(Measurer session, SuiteReport report) throws IOException {
        report.note(
                "All work in place, and FFTW runs one measured plan on contiguous signals. Only ours includes scaling. A transform counts as 2n·log₂n flops.");
        report.add(againstFftw(session, "cosine", 4096, "columns", 1));
        report.add(againstFftw(session, "hartley", 4096, "columns", 1));
        report.add(againstFftw(session, "cosine", 4096, "single", 1));
    }

    public static void rest(Measurer session, SuiteReport report) throws IOException {
        report.add(againstFftw(session, "hartley", 4096, "single", 1));
        report.add(againstFftw(session, "cosine", 1024, "columns", 1));
        report.add(againstFftw(session, "cosine", 4096, "rows", 2.2));
        report.add(againstFftw(session, "hartley", 4096, "rows", 2.2));
        Trial batch = ours("cosine", 4096);
        report.add(Comparison.ofTimes(
                "cosine 4096, 32 contiguous signals",
                1,
                session.timing(batch.with("layout", "columns")),
                "JTransforms",
                session.timing(batch.with("side", "jtransforms")),
                Double.NaN));
    }

    private static Comparison againstFftw(Measurer session, String basis, int length, String layout, double target)
            throws IOException {
        boolean single = layout.equals("single");
        Trial batch = ours(basis, length), trial = batch.with("layout", layout);
        String signals =
                single ? "one signal" : layout.equals("rows") ? "32 interleaved signals" : "32 contiguous signals";
        double flops = (single ? 1 : TransformBenchmark.SIGNALS) * 2.0 * length * Integer.numberOfTrailingZeros(length);
        // The peer's batch is contiguous whichever layout ours has, so it is timed once.
        return Comparison.ofTimes(
                        basis + " " + length + ", " + signals,
                        1,
                        session.timing(trial),
                        "FFTW",
                        fftw(session, single ? trial : batch),
                        target)
                .atPeak(PeakBenchmark.seconds(session, flops, 1));
    }

    private static Timing fftw(Measurer session, Trial trial) throws IOException {
        return TransformPeers.hasFftw() ? session.timing(trial.with("side", "fftw")) : Timing.MISSING;
    }

    static Trial ours(int length) {
        return Trial.of(HadamardBenchmark.class).with("length", length).with("side", "ours");
    }

    static Trial ours(String basis, int length) {
        // A small nursery, or a peer that allocates would be charged for the first touch of every page of the heap.
        return Trial.of(TransformBenchmark.class)
                .withFlag("-Xmn16m")
                .with("layout", "rows")
                .with("basis", basis)
                .with("length", length)
                .with("side", "ours");
    }
}
