package org.covsketch.bench.blocks;

import java.util.concurrent.ForkJoinPool;
import org.covsketch.bench.harness.Measured;
import org.covsketch.bench.peer.JavaProducts;
import org.covsketch.bench.peer.OpenBlasPeer;
import org.covsketch.bench.peer.Work;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.support.Workers;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** A product of a {@link ProductShape}. The Java peers take only the square one and the tall Gram matrix. */
@SuppressWarnings("NullAway.Init") // JMH sets the parameters, then calls the set-up.
public class ProductBenchmark extends Measured {
    @Param({"NN:1536x1536x1536", "GT:512x512x20000"})
    public String shape;

    @Param({"1", "2"})
    public int threads;

    @Param({"ours", "openblas", "ejml", "netlib"})
    public String side;

    private Runnable step;

    @Setup
    public void check() {
        var sizes = ProductShape.parse(shape);
        int m = sizes.m(), n = sizes.n(), k = sizes.k();
        Form form = sizes.form();
        Matrix a = form == Form.TN ? uniform(k, m, 1) : uniform(m, k, 1);
        Matrix b = sizes.gram() ? a : form == Form.NT ? uniform(n, k, 2) : uniform(k, n, 2), c = Matrix.zeros(m, n);
        Workers workers = Workers.on(new ForkJoinPool(threads));
        Work peer = peer(sizes, a, b, workers);
        var ours = new Work(
                sizes.gram()
                        ? () -> Gemm.addLower(form, 1, a, a, c, workers)
                        : () -> Gemm.multiply(form, 1, a, b, 1, c, workers),
                () -> c);
        Matrix expected = ours.runOnce(), found = peer.runOnce();
        for (int j = 0; j < n; j++) {
            int first = sizes.gram() ? j : 0;
            requireSame(expected.block(first, j, m - first, 1), found.block(first, j, m - first, 1));
        }
        step = (side.equals("ours") ? ours : peer).step();
    }

    private Work peer(ProductShape sizes, Matrix a, Matrix b, Workers workers) {
        boolean gram = sizes.gram(), checksOurs = side.equals("ours");
        if (side.equals("ejml")) {
            return gram ? JavaProducts.ejmlGram(a, threads) : JavaProducts.ejmlProduct(a, b, threads);
        }
        if (side.equals("netlib") || (checksOurs && !OpenBlasPeer.isPresent())) {
            return gram ? JavaProducts.netlibGram(a, workers) : JavaProducts.netlibProduct(a, b, workers);
        }
        // When it only checks ours, OpenBLAS gets one thread, so that it leaves none spinning.
        OpenBlasPeer blas = new OpenBlasPeer(checksOurs ? 1 : threads);
        return gram ? blas.gram(sizes.form(), a) : blas.product(sizes.form(), a, b);
    }

    @Benchmark
    public void multiply() {
        step.run();
    }
}
