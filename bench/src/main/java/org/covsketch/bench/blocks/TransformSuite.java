package org.covsketch.bench.blocks;

import java.io.IOException;
import java.util.List;
import org.covsketch.bench.harness.Comparison;
import org.covsketch.bench.harness.Measurer;
import org.covsketch.bench.harness.SuiteReport;
import org.covsketch.bench.harness.Trial;
import org.covsketch.bench.peer.TransformPeers;

/** The fast transforms. */
public final class TransformSuite {
    private TransformSuite() {}

    public static void hadamard(Measurer session, SuiteReport report) throws IOException {
        for (int length : new int[] {4096, 32_768}) {
            Trial trial = ours(length);
            double ours = session.seconds(trial), scalar = session.seconds(trial.with("side", "scalar"));
            report.add(Comparison.ofTimes("hadamard " + length, 1, ours, "scalar loop", scalar, 8));
        }
        report.note("One signal, in place. Ours includes the scaling that makes it orthonormal; the loop does not.");
    }

    public static void batched(Measurer session, SuiteReport report) throws IOException {
        for (String basis : List.of("cosine", "hartley")) {
            for (int length : new int[] {1024, 4096}) {
                Trial trial = ours(basis, length);
                String name = "batched " + basis + " " + length;
                double ours = session.seconds(trial), java = session.seconds(trial.with("side", "jtransforms"));
                double fftw = TransformPeers.hasFftw() ? session.seconds(trial.with("side", "fftw")) : Double.NaN;
                report.add(Comparison.ofTimes(name, 1, ours, "JTransforms", java, 4));
                report.add(Comparison.ofTimes(name, 1, ours, "FFTW", fftw, 1.5));
            }
        }
        report.note("Times are for " + TransformBenchmark.SIGNALS + " signals, in place: interleaved for ours, and each"
                + " contiguous for the peers. FFTW runs one measured plan for the batch. Only ours includes scaling.");
    }

    static Trial ours(int length) {
        return Trial.of(HadamardBenchmark.class).with("length", length).with("side", "ours");
    }

    static Trial ours(String basis, int length) {
        // A small nursery, or a peer that allocates would be charged for the first touch of every page of the heap.
        return Trial.of(TransformBenchmark.class)
                .withFlag("-Xmn16m")
                .with("basis", basis)
                .with("length", length)
                .with("side", "ours");
    }
}
