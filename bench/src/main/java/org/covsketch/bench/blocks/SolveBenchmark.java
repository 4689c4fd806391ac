package org.covsketch.bench.blocks;

import org.covsketch.bench.peer.OpenBlasPeer;
import org.covsketch.bench.peer.Work;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.BigMatrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.matrix.internal.Triangular;
import org.covsketch.support.Workers;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** The triangular solve that turns a panel of covariances into features, on one thread. */
@SuppressWarnings("NullAway.Init") // JMH sets the parameters, then calls the set-up.
public class SolveBenchmark extends OverwritingBenchmark {
    private static final int RANK = 512;
    static final double FLOPS = (double) RANK * RANK * BigMatrix.PANEL;

    @Param({"ours", "openblas"})
    public String side;

    @Setup
    public void check() {
        Matrix lower = Dense.clearUpper(Dense.addToDiagonal(RANK, uniform(RANK, RANK, 1)));
        Matrix b = uniform(RANK, BigMatrix.PANEL, 2), x = b.copy();
        work = side.equals("ours")
                ? new Work(() -> x.assign(b), () -> Triangular.solve(lower, x, Workers.SERIAL), () -> x)
                : new OpenBlasPeer(1).solve(lower, b);
        requireSame(b, Gemm.product(Form.NN, lower, work.runOnce(), Workers.SERIAL));
    }

    @Benchmark
    public void solve() {
        work.step().run();
    }
}
