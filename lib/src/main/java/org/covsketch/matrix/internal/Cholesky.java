package org.covsketch.matrix.internal;

import org.covsketch.lapack.Lapack;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Workers;

/** A = LLᵀ for a positive definite A. Only lower triangles are read or written. */
public final class Cholesky {
    private static final int PANEL = 384;

    /** Up to this size LAPACK factors the matrix alone. */
    private static final int SERIAL_SIZE = 768;

    /** Up to this size LAPACK inverts the matrix alone, in calls short enough to work on the heap. */
    private static final int INVERTED_WHOLE = 1860;

    private Cholesky() {}

    /**
     * Overwrites the lower triangle with L.
     *
     * @return the number of rows factored: all of them, or the index of the first pivot that is not positive
     */
    public static int factor(Matrix a, Workers workers) {
        int n = a.rows();
        int panel = n <= SERIAL_SIZE ? SERIAL_SIZE : PANEL;
        for (int first = 0; first < n; first += panel) {
            int size = Math.min(panel, n - first), end = first + size, rest = n - end;
            Matrix corner = a.block(first, first, size, size);
            int done = firstNotFinite(corner, Lapack.cholesky(Dense.block(corner)));
            if (done < size) {
                return first + done;
            }
            if (rest > 0) {
                Matrix below = Triangular.solveRows(corner, a.block(end, first, rest, size), workers);
                Gemm.addLower(Form.NT, -1, below, below, a.block(end, end, rest, rest), workers);
                workers.report("factoring", end + panel >= n ? 1 : 1 - Math.pow((double) rest / n, 3));
            }
        }
        return n;
    }

    /** Overwrites B with A⁻¹B, and returns it. */
    public static Matrix solve(Matrix lower, Matrix b, Workers workers) {
        return Triangular.solveTransposed(lower, Triangular.solve(lower, b, workers), workers);
    }

    /** Returns log det A. */
    public static double logDet(Matrix lower) {
        double sum = 0;
        for (int i = 0; i < lower.rows(); i++) {
            sum += Math.log(Math.abs(lower.get(i, i)));
        }
        return 2 * sum;
    }

    /** Overwrites L with the lower triangle of A⁻¹, on the calling thread, and returns it. */
    public static Matrix invert(Matrix lower) {
        int n = lower.rows(), head = n / 2, tail = n - head;
        if (n <= INVERTED_WHOLE) {
            Lapack.invertFromCholesky(Dense.block(lower));
            return lower;
        }
        // With W = L₂₁L₁₁⁻¹ and S = (L₂₂L₂₂ᵀ)⁻¹, the inverse's blocks are (L₁₁L₁₁ᵀ)⁻¹ + WᵀSW, −SW and S.
        Matrix corner = lower.block(0, 0, head, head), below = lower.block(head, 0, tail, head);
        Matrix wTransposed = Triangular.solveTransposed(corner, below.transpose(), Workers.SERIAL);
        Matrix s = Dense.mirrorLower(invert(lower.block(head, head, tail, tail)).copy());
        Gemm.multiply(Form.NT, -1, s, wTransposed, 0, below, Workers.SERIAL);
        Gemm.addLower(Form.NN, -1, wTransposed, below, invert(corner), Workers.SERIAL);
        return lower;
    }

    /** Returns the diagonal of A⁻¹, in n³/3 flops and without a second n × n matrix. */
    public static double[] inverseDiagonal(Matrix lower, Workers workers) {
        int n = lower.rows();
        double[] diagonal = new double[n];
        workers.forRanges(n, PANEL, (first, count) -> {
            Matrix columns = Matrix.zeros(n - first, count);
            Dense.addToDiagonal(1, columns.rowRange(0, count));
            Triangular.solve(lower.block(first, first, n - first, n - first), columns, Workers.SERIAL);
            System.arraycopy(Dense.squaredNorms(columns), 0, diagonal, first, count);
        });
        return diagonal;
    }

    /** OpenBLAS lets a NaN pivot through. */
    private static int firstNotFinite(Matrix lower, int rows) {
        int i = 0;
        while (i < rows && Double.isFinite(lower.get(i, i))) {
            i++;
        }
        return i;
    }
}
