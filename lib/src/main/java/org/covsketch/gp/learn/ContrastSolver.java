package org.covsketch.gp.learn;

import java.util.stream.IntStream;
import org.covsketch.inverse.internal.Solver;
import org.covsketch.inverse.internal.WoodburyFit;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Cholesky;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.matrix.internal.Triangular;
import org.covsketch.simd.ArrayLoops;
import org.covsketch.support.Workers;

/**
 * The inverse that a {@link NeighborLikelihood} has factored: Gᵀ(I − WA⁻¹Wᵀ)G, with a contrast for each row of G.
 *
 * @param uses for each row, the contrasts that it is a member of, each followed by its place among the members
 * @param whitened Wᵀ
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record ContrastSolver(Contrast[] contrasts, int[][] uses, Matrix whitened, WoodburyFit fit, Workers workers)
        implements Solver {
    private static final int PANEL = 256;

    @Override
    public Matrix solve(Matrix b) {
        Matrix errors = whiten(b), solved = Matrix.zeros(b.rows(), b.columns());
        Gemm.multiply(Form.TN, -1, whitened, weightsOf(errors), 1, errors, Workers.SERIAL);
        for (int side = 0; side < b.columns(); side++) {
            for (int i = 0; i < contrasts.length; i++) {
                contrasts[i].addTo(errors.get(i, side), solved, side);
            }
        }
        return solved;
    }

    /** Returns A⁻¹WᵀGB. */
    Matrix weights(Matrix b) {
        return weightsOf(whiten(b));
    }

    @Override
    public double logDet() {
        return fit.logDet();
    }

    @Override
    public double[] inverseDiagonal() {
        return inverseDiagonal(IntStream.range(0, uses.length).toArray());
    }

    /** A row's entry is gᵀg − gᵀWA⁻¹Wᵀg, for its column g of G. */
    @Override
    public double[] inverseDiagonal(int[] rows) {
        double[] diagonal = new double[rows.length];
        workers.forRanges(rows.length, PANEL, (first, count) -> {
            Matrix projected = Matrix.zeros(whitened.rows(), count);
            for (int j = 0; j < count; j++) {
                int[] used = uses[rows[first + j]];
                for (int p = 0; p < used.length; p += 2) {
                    double entry = contrasts[used[p]].coefficients()[used[p + 1]];
                    diagonal[first + j] += entry * entry;
                    ArrayLoops.INSTANCE.axpy(
                            entry,
                            whitened.data(),
                            whitened.index(0, used[p]),
                            projected.data(),
                            projected.index(0, j),
                            whitened.rows());
                }
            }
            double[] explained = Dense.squaredNorms(Triangular.solve(fit.core(), projected, Workers.SERIAL));
            for (int j = 0; j < count; j++) {
                diagonal[first + j] -= explained[j];
            }
        });
        return diagonal;
    }

    private Matrix whiten(Matrix b) {
        Matrix errors = Matrix.zeros(contrasts.length, b.columns());
        for (int side = 0; side < b.columns(); side++) {
            for (int i = 0; i < contrasts.length; i++) {
                errors.set(i, side, contrasts[i].apply(b, side));
            }
        }
        return errors;
    }

    private Matrix weightsOf(Matrix errors) {
        return Cholesky.solve(fit.core(), Gemm.product(Form.NN, whitened, errors, Workers.SERIAL), Workers.SERIAL);
    }
}
