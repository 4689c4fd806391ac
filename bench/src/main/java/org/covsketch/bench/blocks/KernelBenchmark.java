package org.covsketch.bench.blocks;

import java.util.function.Supplier;
import org.covsketch.bench.harness.Measured;
import org.covsketch.bench.peer.ScalarKernel;
import org.covsketch.kernel.Covariance;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.operator.TiledOperator;
import org.covsketch.support.Workers;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** K·v without storing K, for points in the unit cube. */
@SuppressWarnings("NullAway.Init") // JMH sets the parameters, then calls the set-up.
public class KernelBenchmark extends Measured {
    @Param({"se", "matern"})
    public String kernel;

    @Param({"3", "21"})
    public int inputs;

    @Param("3000")
    public int rows;

    @Param({"ours", "scalar"})
    public String side;

    private Supplier<Matrix> step;

    @Setup
    public void check() {
        var scalar = new ScalarKernel(kernel.equals("matern"), 0.2 * Math.sqrt(inputs));
        double[][] points = uniform(rows, inputs, 1).toRows();
        Matrix v = uniform(rows, 1, 2);
        Covariance k = Covariance.of(
                scalar.matern() ? Kernel.matern(1.5, scalar.length()) : Kernel.se(scalar.length()), points);
        Supplier<Matrix> ours = () -> new TiledOperator(k, Workers.SERIAL).times(v);
        Supplier<Matrix> peer = () -> Matrix.wrap(scalar.multiplySymmetric(points, v.data()));
        requireSame(ours.get(), peer.get());
        step = side.equals("ours") ? ours : peer;
    }

    @Benchmark
    public Matrix multiply() {
        return step.get();
    }
}
