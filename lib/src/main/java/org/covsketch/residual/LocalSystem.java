package org.covsketch.residual;

import java.util.Arrays;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Cholesky;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.matrix.internal.Triangular;
import org.covsketch.simd.ArrayLoops;
import org.covsketch.simd.ProductLoops;
import org.covsketch.support.WorkArray;
import org.covsketch.support.Workers;

/**
 * Regresses the residuals of some points on those of the points before them, under R = K − UUᵀ + noise. One thread's
 * scratch space.
 *
 * <p>One small Cholesky factorisation holds every answer: a point's row gives its regression on the earlier ones.
 */
public final class LocalSystem {
    private static final ProductLoops LOOPS = ProductLoops.INSTANCE;

    /** The rows and columns beyond the last that the loops may touch. */
    private static final int PADDING = 16;

    /** From this size on, matrix products and LAPACK repay their packing. */
    private static final int SMALLEST_BLOCKED = 160;

    private final Matrix features;
    private final int rank;
    private final double[] entries;
    private final double[] left;
    private final double[] sums = new double[ProductLoops.DOT_SPACE];
    private final WorkArray spare = new WorkArray();
    private int size;
    private int stride;

    public LocalSystem(int rank, int mostNeighbors) {
        this.rank = rank;
        int most = mostNeighbors + 1;
        features = Matrix.zeros(rank == 0 ? 0 : padded(rank), most + 4);
        entries = Matrix.zeros(padded(most + PADDING), most + 4).data();
        left = new double[most];
    }

    /** Returns where to put the features of the neighbours, then of the point, one to a column. */
    public Matrix features() {
        return features;
    }

    /** Returns where to put the block of K for the neighbours and, last, the point. Its lower triangle is enough. */
    public Matrix covariances(int neighbors) {
        size = neighbors + 1;
        stride = padded(size + PADDING);
        if (size < SMALLEST_BLOCKED) {
            Arrays.fill(entries, 0, stride * (size + 4), 0);
        }
        return block();
    }

    /**
     * Solves the system that was put in place for its last point, and leaves the Cholesky factor of R[N,N] where the
     * block of K was.
     *
     * @param noise that of every row
     * @param coefficients receives R[N,N]⁻¹R[N,i]
     * @return the variance left to the point, as {@link #varianceLeft} gives it
     */
    public double solve(int[] neighbors, double[] noise, double[] coefficients) {
        factor(neighbors, noise);
        regress(neighbors.length, coefficients, 0);
        return varianceLeft(neighbors.length);
    }

    /** Factors the system that was put in place. The last point need not be among the rows. */
    void factor(int[] rows, double[] noise) {
        if (size < SMALLEST_BLOCKED) {
            subtractFeatures();
        } else if (factorBlocked(rows, noise)) {
            return;
        }
        for (int j = 0; j < size; j++) {
            if (j % 4 == 0) {
                LOOPS.eliminateFour(entries, stride, j, size);
            }
            int corner = j + j * stride;
            left[j] = entries[corner];
            for (int p = j & ~3; p < j; p++) {
                left[j] -= entries[j + p * stride] * entries[j + p * stride];
            }
            if (j + 1 < size) {
                double pivot = Math.sqrt(Math.max(0, left[j]) + noise[rows[j]]);
                LOOPS.finishColumn(entries, stride, j, size, 1 / pivot);
                entries[corner] = pivot;
            }
        }
    }

    /** Returns a point's variance given the earlier ones, without its noise: negative only by rounding, or if K is indefinite. */
    double varianceLeft(int point) {
        return left[point];
    }

    /** Writes the coefficients of a point's regression on the earlier ones. */
    void regress(int point, double[] coefficients, int at) {
        for (int j = point - 1; j >= 0; j--) {
            double later =
                    ArrayLoops.INSTANCE.dot(entries, j + 1 + j * stride, coefficients, at + j + 1, point - j - 1);
            coefficients[at + j] = (entries[point + j * stride] - later) / entries[j + j * stride];
        }
    }

    /**
     * Returns the last rows of the inverse Cholesky factor as columns, one after another.
     *
     * @param lastVariance that of the last point, with its noise
     */
    double[] whitener(int count, double lastVariance) {
        Matrix lower = block(), columns = Matrix.zeros(size, count);
        lower.set(size - 1, size - 1, Math.sqrt(lastVariance));
        if (count == 1) {
            regress(size - 1, columns.data(), 0);
            columns.set(size - 1, 0, -1);
            return Dense.scale(-1 / Math.sqrt(lastVariance), columns).data();
        }
        Dense.addToDiagonal(1, columns.rowRange(size - count, count));
        return Triangular.solveTransposed(lower, columns, Workers.SERIAL).data();
    }

    private Matrix block() {
        return Matrix.wrap(entries, stride, size).rowRange(0, size);
    }

    /** Fails where rounding outweighs the noise, and then leaves R without its noise for the loops, which go past such a pivot. */
    private boolean factorBlocked(int[] rows, double[] noise) {
        Matrix block = block(), known = features.columnRange(0, size).rowRange(0, rank);
        Gemm.addLower(Form.TN, -1, known, known, block, Workers.SERIAL);
        double[] copy = spare.atLeast(size * (size + 1) / 2);
        for (int j = 0, at = 0; j < size; at += size - j++) {
            System.arraycopy(entries, block.index(j, j), copy, at, size - j);
            // The last point borrows its neighbour's noise, which is taken off again.
            left[j] = noise[rows[Math.min(j, size - 2)]];
            block.add(j, j, left[j]);
        }
        boolean factored = Cholesky.factor(block, Workers.SERIAL) == size;
        for (int j = 0; factored && j < size; j++) {
            factored = block.get(j, j) * block.get(j, j) > left[j] / 2;
            left[j] = block.get(j, j) * block.get(j, j) - left[j];
        }
        if (!factored) {
            Arrays.fill(entries, 0, stride * (size + 4), 0);
            for (int j = 0, at = 0; j < size; at += size - j++) {
                System.arraycopy(copy, at, entries, block.index(j, j), size - j);
            }
        }
        return factored;
    }

    private void subtractFeatures() {
        for (int j = 0; features.rows() > 0 && j < size; j += 3) {
            for (int i = j & ~3; i < size; i += 4) {
                LOOPS.dots(
                        features.data(),
                        features.index(0, i),
                        features.index(0, j),
                        features.stride(),
                        features.rows(),
                        sums);
                for (int entry = 0; entry < 12; entry++) {
                    entries[i + entry % 4 + (j + entry / 4) * stride] -= sums[entry];
                }
            }
        }
    }

    /** An odd number of cache lines a column keeps the columns out of each other's cache sets. */
    private static int padded(int rows) {
        return 8 * (Math.ceilDiv(rows, 8) | 1);
    }
}
