package org.covsketch.bench.blocks;

import org.covsketch.bench.harness.Measured;
import org.covsketch.bench.peer.Release;
import org.covsketch.bench.peer.TransformPeers;
import org.covsketch.bench.peer.Work;
import org.covsketch.matrix.Matrix;
import org.covsketch.transform.Transform;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** The Walsh–Hadamard transform of one signal. */
@SuppressWarnings("NullAway.Init") // JMH sets the parameters, then calls the set-up.
public class HadamardBenchmark extends Measured {
    @Param({"4096", "32768"})
    public int length;

    @Param({"ours", "scalar"})
    public String side;

    private Runnable step;

    @Setup
    public void check() {
        Transform transform = Transform.hadamard(length);
        Matrix signal = uniform(1, length, 1);
        Work peer = side.equals("release") ? Release.FIRST.hadamard(signal) : TransformPeers.scalarHadamard(signal);
        var ours = new Work(() -> transform.apply(signal.data()), () -> signal);
        requireSame(ours.runOnce(), peer.runOnce());
        step = (side.equals("ours") ? ours : peer).step();
    }

    @Benchmark
    public void transform() {
        step.run();
    }
}
