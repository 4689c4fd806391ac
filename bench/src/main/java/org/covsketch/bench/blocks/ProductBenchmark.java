package org.covsketch.bench.blocks;

import java.util.Arrays;
import java.util.concurrent.ForkJoinPool;
import org.covsketch.bench.harness.Measured;
import org.covsketch.bench.peer.JavaProducts;
import org.covsketch.bench.peer.OpenBlasPeer;
import org.covsketch.bench.peer.Work;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.Products;
import org.covsketch.support.Workers;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** A square product (shape "n"), or the Gram matrix of a tall matrix (shape "mxn"). */
@SuppressWarnings("NullAway.Init") // JMH sets the parameters, then calls the set-up.
public class ProductBenchmark extends Measured {
    @Param({"1536", "20000x512"})
    public String shape;

    @Param({"1", "2"})
    public int threads;

    /** The side "haswell" is OpenBLAS held to that core's kernels. */
    @Param({"ours", "openblas", "ejml", "netlib"})
    public String side;

    private Runnable step;

    @Setup
    public void check() {
        int[] sizes =
                Arrays.stream(shape.split("x", -1)).mapToInt(Integer::parseInt).toArray();
        boolean gram = sizes.length == 2;
        int n = sizes[sizes.length - 1];
        Matrix a = uniform(sizes[0], n, 1), b = uniform(n, n, 2), c = Matrix.zeros(n, n);
        var pool = new ForkJoinPool(threads);
        Work peer = peer(gram, a, b, Workers.on(pool));
        Products products = Products.on(pool);
        var ours =
                new Work(gram ? () -> products.addGram(1, a, c) : () -> products.multiplyAdd(1, a, b, 1, c), () -> c);
        Matrix expected = ours.runOnce(), found = peer.runOnce();
        for (int j = 0; j < n; j++) {
            int first = gram ? j : 0;
            requireSame(expected.block(first, j, n - first, 1), found.block(first, j, n - first, 1));
        }
        step = (side.equals("ours") ? ours : peer).step();
    }

    private Work peer(boolean gram, Matrix a, Matrix b, Workers workers) {
        if (side.equals("ejml")) {
            return gram ? JavaProducts.ejmlGram(a, threads) : JavaProducts.ejmlProduct(a, b, threads);
        }
        if (side.equals("netlib") || (side.equals("ours") && !OpenBlasPeer.isPresent())) {
            return gram ? JavaProducts.netlibGram(a, workers) : JavaProducts.netlibProduct(a, b, workers);
        }
        // When it only checks ours, OpenBLAS gets one thread, so that it leaves none spinning.
        OpenBlasPeer blas = side.equals("haswell")
                ? OpenBlasPeer.onCore("Haswell", threads)
                : new OpenBlasPeer(side.equals("ours") ? 1 : threads);
        return gram ? blas.gram(a) : blas.product(a, b);
    }

    @Benchmark
    public void multiply() {
        step.run();
    }
}
