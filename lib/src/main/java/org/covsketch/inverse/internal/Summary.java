package org.covsketch.inverse.internal;

import static org.covsketch.matrix.internal.BigMatrix.PANEL;

import java.util.Arrays;
import java.util.List;
import org.covsketch.Method;
import org.covsketch.NumericalException;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Cholesky;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.matrix.internal.QrTree;
import org.covsketch.matrix.internal.Triangular;
import org.covsketch.operator.Problem;
import org.covsketch.support.Workers;

/**
 * All that Woodbury's identity needs of a factor U, a residual R and targets Y, in a size that does not depend on n.
 *
 * @param core the Cholesky factor L of A = I + UᵀR⁻¹U
 * @param weights A⁻¹UᵀR⁻¹Y
 * @param quadratic the trace of Yᵀ(UUᵀ + R)⁻¹Y
 */
public record Summary(Matrix core, Matrix weights, double quadratic) {
    /** Past this signal-to-noise sum, the rounding of a Gram matrix would show beside the identity in A. */
    private static final double GRAM_LIMIT = 1e9;

    /** From the lower triangle of [U Y]ᵀR⁻¹[U Y], which it overwrites. */
    public static Summary ofGram(Matrix gram, int rank, Workers workers) {
        int targets = gram.rows() - rank;
        Matrix core = Dense.addToDiagonal(1, gram.block(0, 0, rank, rank));
        if (Cholesky.factor(core, workers) < rank) {
            throw new NumericalException("the noise is too small beside the covariance for double precision; raise it");
        }
        Matrix projected =
                Triangular.solve(core, gram.block(rank, 0, targets, rank).transpose(), workers);
        double quadratic = Arrays.stream(Dense.diagonal(gram.block(rank, rank, targets, targets)))
                        .sum()
                - Dense.dot(projected, projected);
        return new Summary(
                Dense.clearUpper(core), Triangular.solveTransposed(core, projected, workers), Math.max(0, quadratic));
    }

    /** From the triangle of a QR of R^−½[U Y], which it overwrites. The condition number is never squared. */
    public static Summary ofTriangle(Matrix triangle, int rank, Workers workers) {
        int targets = triangle.rows() - rank;
        Matrix prior = Matrix.zeros(triangle.rows(), triangle.rows());
        Dense.addToDiagonal(1, prior.block(0, 0, rank, rank));
        QrTree.fold(triangle, prior, true);
        Matrix core = triangle.block(0, 0, rank, rank).transpose();
        Matrix weights = Triangular.solveTransposed(
                core, triangle.block(0, rank, rank, targets).copy(), workers);
        Matrix left = triangle.block(rank, rank, targets, targets);
        return new Summary(core, weights, Dense.dot(left, left));
    }

    /** Streams the whitened rows through Gram matrices, or through a tall-skinny QR where accuracy or the method asks. */
    public static Summary of(Problem problem, int rank, int targets, WhitenedRows rows) {
        int n = problem.size(), width = rank + targets, panels = Math.ceilDiv(n, PANEL);
        boolean byQr =
                problem.options().method() == Method.SKETCH || problem.whitenedSum(problem.diagonal()) > GRAM_LIMIT;
        // The number of partial results is fixed by the sizes, so that the thread count changes nothing.
        int parts = Math.min(
                panels,
                2 * Math.clamp(Math.min((1L << 22) / (1 + (long) width * width), n / (16L * (1 + width))), 1, 8));
        List<Matrix> partial = problem.workers().map(parts, part -> {
            Matrix result = Matrix.zeros(width, width), scratch = Matrix.zeros(width, Math.min(n, PANEL));
            for (int p = part; p < panels; p += parts) {
                Matrix panel = scratch.columnRange(0, Math.min(PANEL, n - p * PANEL));
                rows.fill(p * PANEL, panel);
                if (byQr) {
                    QrTree.fold(result, panel.transpose(), false);
                } else {
                    Gemm.addLower(Form.NT, 1, panel, panel, result, Workers.SERIAL);
                }
                problem.workers().report("summarising", (part + (double) p / panels) / parts);
            }
            return result;
        });
        Matrix total = partial.getFirst();
        for (Matrix other : partial.subList(1, parts)) {
            if (byQr) {
                QrTree.fold(total, other, true);
            } else {
                Dense.add(1, other, total);
            }
        }
        return byQr ? ofTriangle(total, rank, problem.workers()) : ofGram(total, rank, problem.workers());
    }

    /** The rows of R^−½[U Y], in any fixed order. */
    @FunctionalInterface
    public interface WhitenedRows {
        /** Writes rows from the given one on into the columns of the panel. */
        void fill(int first, Matrix panel);
    }
}
