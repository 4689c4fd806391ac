package org.covsketch.matrix;

import java.util.concurrent.ForkJoinPool;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.support.Check;
import org.covsketch.support.Workers;

/**
 * Blocked matrix products on the Vector API, in parallel.
 *
 * <p>An m × k by k × n product takes 2mnk flops, and a Gram matrix half as many. An entry errs by at most about
 * k·2⁻⁵³·Σ|aᵢₚ||bₚⱼ|, and is the same to the bit at any thread count. Instances are immutable and thread-safe.
 */
public final class Products {
    private final Workers workers;

    private Products(Workers workers) {
        this.workers = workers;
    }

    /** Returns products that use every processor, through the common pool. */
    public static Products parallel() {
        return new Products(Workers.common());
    }

    /** Returns products that use as many threads as the pool's parallelism, the caller's among them. */
    public static Products on(ForkJoinPool pool) {
        return new Products(Workers.on(pool));
    }

    /** Returns AB. */
    public Matrix multiply(Matrix a, Matrix b) {
        return Gemm.product(Form.NN, a, b, workers);
    }

    /** Returns AᵀB. */
    public Matrix transposeMultiply(Matrix a, Matrix b) {
        return Gemm.product(Form.TN, a, b, workers);
    }

    /** Returns ABᵀ. */
    public Matrix multiplyTranspose(Matrix a, Matrix b) {
        return Gemm.product(Form.NT, a, b, workers);
    }

    /** Returns AᵀA, exactly symmetric. */
    public Matrix gram(Matrix a) {
        return Gemm.gram(Form.TN, a, workers);
    }

    /** Sets C to alpha·AB + beta·C, allocating no matrix. C must not share its array with A or B. */
    public void multiplyAdd(double alpha, Matrix a, Matrix b, double beta, Matrix c) {
        requireApart(a, c);
        requireApart(b, c);
        Gemm.multiply(Form.NN, alpha, a, b, beta, c, workers);
    }

    /** Adds alpha·AᵀA to the lower triangle of C: the symmetric rank-k update. C must not share its array with A. */
    public void addGram(double alpha, Matrix a, Matrix c) {
        requireApart(a, c);
        Gemm.addLower(Form.TN, alpha, a, a, c, workers);
    }

    @SuppressWarnings("ReferenceEquality") // Sharing is a matter of identity.
    private static void requireApart(Matrix operand, Matrix c) {
        Check.that(operand.data() != c.data(), "c must not share its array with an operand");
    }
}
