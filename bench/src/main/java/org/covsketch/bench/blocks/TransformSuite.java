package org.covsketch.bench.blocks;

import java.io.IOException;
import java.util.List;
import org.covsketch.bench.harness.Comparison;
import org.covsketch.bench.harness.Measurer;
import org.covsketch.bench.harness.SuiteReport;
import org.covsketch.bench.harness.Timing;
import org.covsketch.bench.harness.Trial;
import org.covsketch.bench.peer.FirstRelease;
import org.covsketch.bench.peer.TransformPeers;

/** The fast transforms. */
public final class TransformSuite {
    private TransformSuite() {}

    public static void hadamard(Measurer session, SuiteReport report) throws IOException {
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
            Timing release = FirstRelease.isPresent() ? session.timing(trial.with("side", "release")) : Timing.MISSING;
            report.add(
                    Comparison.ofTimes("hadamard " + length, 1, session.timing(trial), "release 0.1.0", release, 1.35)
                            .withoutPeer());
        }
        report.note("One signal, in place. Ours includes the scaling that makes it orthonormal; the loop does not.");
    }

    public static void batched(Measurer session, SuiteReport report) throws IOException {
        for (String basis : List.of("cosine", "hartley")) {
            for (int length : new int[] {1024, 4096}) {
                Trial rows = ours(basis, length);
                String name = basis + " " + length;
                // The peers' batch is contiguous whichever layout ours has, so it is timed once.
                Timing fftw = fftw(session, rows);
                double atPeak = PeakBenchmark.seconds(session, 2.0 * length * Integer.numberOfTrailingZeros(length), 1);
                report.add(Comparison.ofTimes(
                                name + ", 32 interleaved signals",
                                1,
                                session.timing(rows),
                                "FFTW, contiguous",
                                fftw,
                                2.2)
                        .atPeak(TransformBenchmark.SIGNALS * atPeak));
                report.add(Comparison.ofTimes(
                                name + ", 32 contiguous signals",
                                1,
                                session.timing(rows.with("layout", "columns")),
                                "FFTW",
                                fftw,
                                1)
                        .atPeak(TransformBenchmark.SIGNALS * atPeak)
                        .headlineIf(name.equals("cosine 4096")));
                if (length == 4096) {
                    Trial single = rows.with("layout", "single");
                    report.add(Comparison.ofTimes(
                                    name + ", one signal",
                                    1,
                                    session.timing(single),
                                    "FFTW",
                                    fftw(session, single),
                                    Double.NaN)
                            .atPeak(atPeak));
                    report.add(Comparison.ofTimes(
                            name + ", 32 contiguous signals",
                            1,
                            session.timing(rows.with("layout", "columns")),
                            "JTransforms",
                            session.timing(rows.with("side", "jtransforms")),
                            Double.NaN));
                }
            }
        }
        report.note(
                "All work in place, and FFTW runs one measured plan. Only ours includes scaling. A transform counts as 2n·log₂n flops.");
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
