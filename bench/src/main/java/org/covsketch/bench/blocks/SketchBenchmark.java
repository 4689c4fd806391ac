package org.covsketch.bench.blocks;

import java.util.concurrent.ForkJoinPool;
import org.covsketch.kernel.Covariance;
import org.covsketch.lowrank.sketch.TestMatrix;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.Products;
import org.covsketch.operator.TiledOperator;
import org.covsketch.support.Workers;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Setup;

/** KΩ. Each kind has its own Ω, so each is checked by (KΩ)c = K(Ωc). */
@SuppressWarnings("NullAway.Init") // JMH sets the parameters, then calls the set-up.
public class SketchBenchmark extends SketchProblem {
    private Workers workers;
    private Covariance covariance;
    private TestMatrix omega;

    @Setup
    public void check() {
        var pool = new ForkJoinPool(threads);
        workers = Workers.on(pool);
        warmUp(k -> {
            TestMatrix small = TestMatrix.draw(sketch, k.size(), rank, 1);
            Matrix c = uniform(small.columns(), 1, 2);
            requireSame(
                    Products.on(pool).multiply(small.sketch(k, workers), c),
                    new TiledOperator(k, workers).times(small.times(c, workers)));
        });
        covariance = covariance(rows);
        omega = TestMatrix.draw(sketch, rows, rank, 1);
    }

    @Benchmark
    public Matrix multiply() {
        return omega.sketch(covariance, workers);
    }
}
