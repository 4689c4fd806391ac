package org.covsketch.bench.blocks;

import org.covsketch.bench.harness.Measured;
import org.covsketch.bench.peer.TransformPeers;
import org.covsketch.bench.peer.Work;
import org.covsketch.matrix.Matrix;
import org.covsketch.transform.Transform;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** Cosine or Hartley transforms of a batch of signals. */
@SuppressWarnings("NullAway.Init") // JMH sets the parameters, then calls the set-up.
public class TransformBenchmark extends Measured {
    static final int SIGNALS = 32;

    @Param({"cosine", "hartley"})
    public String basis;

    @Param({"1024", "4096"})
    public int length;

    /** Signals are the rows of a matrix, which interleaves them; its columns, each contiguous; or one array. */
    @Param({"rows", "columns", "single"})
    public String layout;

    @Param({"ours", "jtransforms", "fftw"})
    public String side;

    private Runnable step;

    @Setup
    public void check() {
        boolean cosine = basis.equals("cosine");
        Transform transform = cosine ? Transform.cosine(length) : Transform.hartley(length);
        Matrix signals = uniform(layout.equals("single") ? 1 : SIGNALS, length, 1), columns = signals.transpose();
        Work peer = side.equals("fftw")
                ? TransformPeers.fftw(cosine, signals)
                : TransformPeers.jTransforms(cosine, signals);
        Work ours = switch (layout) {
            case "rows" -> new Work(() -> transform.applyToRows(signals), () -> signals);
            case "columns" -> new Work(() -> transform.applyToColumns(columns), columns::transpose);
            default -> new Work(() -> transform.apply(signals.data()), () -> signals);
        };
        requireSame(ours.runOnce(), peer.runOnce());
        step = (side.equals("ours") ? ours : peer).step();
    }

    @Benchmark
    public void transform() {
        step.run();
    }
}
