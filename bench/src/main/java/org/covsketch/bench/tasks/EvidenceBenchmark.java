package org.covsketch.bench.tasks;

import java.util.concurrent.ForkJoinPool;
import java.util.function.DoubleFunction;
import org.covsketch.bench.harness.Measured;
import org.covsketch.gp.eigen.BasisData;
import org.covsketch.gp.eigen.BasisLikelihood;
import org.covsketch.gp.eigen.BasisParameters;
import org.covsketch.gp.eigen.Differentiation;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.support.Check;
import org.covsketch.support.Workers;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** One evaluation of EigenGP's evidence and gradient, or its matrix products alone. */
@SuppressWarnings("NullAway.Init") // JMH sets the parameters, then calls the set-up.
public class EvidenceBenchmark extends Measured {
    static final int RANK = 200;
    static final int INPUTS = 8;

    @Param("20000")
    public int rows;

    @Param({"ours", "products"})
    public String side;

    private Runnable work;

    @Setup
    public void check() {
        Workers workers = Workers.on(new ForkJoinPool(2));
        work = side.equals("ours") ? evaluation(workers) : products(workers);
    }

    @Benchmark
    public void evaluate() {
        work.run();
    }

    private Runnable evaluation(Workers workers) {
        var evidence = new BasisData(
                uniform(rows, INPUTS, 1), uniform(rows, 1, 2).data(), new double[rows], false, true, workers);
        Kernel kernel = Kernel.se(Matrix.zeros(INPUTS, 1).fill(0.7).data()).times(1);
        Matrix points = uniform(RANK, INPUTS, 4);
        DoubleFunction<BasisParameters> atNoise = log -> new BasisParameters(kernel, 0.1 * Math.exp(log), points, null);
        double slope = Differentiation.gradient(new BasisLikelihood(evidence, atNoise.apply(0)))
                .noise();
        double difference = (new BasisLikelihood(evidence, atNoise.apply(1e-3)).value()
                        - new BasisLikelihood(evidence, atNoise.apply(-1e-3)).value())
                / 2e-3;
        Check.that(Math.abs(slope - difference) < 1e-4 * rows, "the slope is %s, not %s", slope, difference);
        return () -> Differentiation.gradient(new BasisLikelihood(evidence, atNoise.apply(0)));
    }

    /** The Gram matrix of K_BX, a square matrix times K_BX, and the slopes times the inputs. */
    private Runnable products(Workers workers) {
        Matrix entries = uniform(RANK, rows, 1), square = uniform(RANK, RANK, 2), inputs = uniform(rows, INPUTS + 1, 3);
        Matrix gram = Matrix.zeros(RANK, RANK),
                slopes = Matrix.zeros(RANK, rows),
                moments = Matrix.zeros(RANK, INPUTS + 1);
        return () -> {
            Gemm.addLower(Form.NT, 1, entries, entries, gram, workers);
            Gemm.multiply(Form.NN, 1, square, entries, 1, slopes, workers);
            Gemm.multiply(Form.NN, 1, slopes, inputs, 1, moments, workers);
        };
    }
}
