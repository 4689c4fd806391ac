package org.covsketch.inverse;

import org.covsketch.AccuracyException;
import org.covsketch.krylov.BlockKrylov;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.Tsqr;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.matrix.internal.SmallSvd;
import org.covsketch.support.Check;
import org.covsketch.support.Workers;

/**
 * The leading singular values and vectors of a matrix, A ≈ U·diag(values)·Vᵀ: a randomised SVD that is iterated until it has
 * converged. Immutable.
 */
public final class Svd {
    /** The steps that the iteration typically takes. Each costs two products with A, unless AᵀA is formed. */
    private static final int TYPICAL_STEPS = 8;

    private final double[] values;
    private final Matrix left;
    private final Matrix right;

    private Svd(double[] values, Matrix left, Matrix right) {
        this.values = values;
        this.left = left;
        this.right = right;
    }

    /**
     * Returns so many of the largest triplets of an m × n matrix, in O(mn·count) on every processor. A Hadamard sketch starts
     * a block Krylov iteration on AᵀA, and TSQR finishes it. So a value below 10⁻⁶ of the largest may be too small.
     *
     * @throws AccuracyException if the iteration does not converge; it carries the best {@code Svd}
     */
    public static Svd top(Matrix a, int count) {
        boolean wide = a.rows() < a.columns();
        int n = Math.min(a.rows(), a.columns());
        Check.that(count >= 1 && count <= n, "count must be from 1 to %s, but is %s", n, count);
        double norm = Dense.norm(a);
        Check.that(
                norm < 1e150 && (norm > 1e-150 || Dense.scaledNorm(a) == 0),
                "a is not finite, or too large or too small to square");
        Workers workers = Workers.common();
        Form down = wide ? Form.NN : Form.TN, up = wide ? Form.TN : Form.NN;
        int width = BlockKrylov.width(count, n);
        Matrix gram = n <= 4 * TYPICAL_STEPS * width ? Gemm.gram(wide ? Form.NT : Form.TN, a, workers) : null;
        BlockKrylov found = BlockKrylov.top(
                x -> gram == null
                        ? Gemm.product(down, a, Gemm.product(up, a, x, workers), workers)
                        : Gemm.product(Form.NN, gram, x, workers),
                Eigenpairs.sketch(n, width, 0, workers),
                count,
                workers);
        Tsqr image = Tsqr.of(Gemm.product(up, a, found.pairs().vectors(), workers));
        SmallSvd core = SmallSvd.of(image.r());
        Matrix longer = image.applyQ(core.left()),
                shorter = Gemm.product(Form.NN, found.pairs().vectors(), core.right(), workers);
        var svd = new Svd(core.values(), wide ? shorter : longer, wide ? longer : shorter);
        if (!found.converged()) {
            throw new AccuracyException(
                    "the singular vectors did not converge, as their values are too close; ask for more", svd);
        }
        return svd;
    }

    /** Returns the singular values, largest first. */
    public double[] values() {
        return values.clone();
    }

    /** Returns a copy of U, whose columns are orthonormal. */
    public Matrix left() {
        return left.copy();
    }

    /** Returns a copy of V, whose columns are orthonormal. */
    public Matrix right() {
        return right.copy();
    }
}
