package org.covsketch.krylov;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.CholeskyQr;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Eigen;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.matrix.internal.QrTree;
import org.covsketch.support.Memory;
import org.covsketch.support.Workers;

/**
 * The leading eigenpairs of a symmetric positive semidefinite operator. The basis grows by the residuals of its leading
 * Ritz vectors, which spans the block Krylov space, and restarts from those vectors when it is full.
 *
 * @param pairs the best that were found
 */
public record BlockKrylov(Eigen pairs, boolean converged) {
    /** A pair has converged once ‖Kv − λv‖ is within this share of λ, plus the rounding of a product. */
    private static final double TOLERANCE = 1e-7, ROUNDING = 1e-12;

    private static final int MOST_STEPS = 2000;

    /** The blocks that the basis holds. */
    private static final int DEPTH = 8;

    /** Returns the columns of a block. The spare ones widen the gap that sets the rate. */
    public static int width(int count, int n) {
        return Math.min(n, count + Math.max(6, count / 8));
    }

    /** Iterates from a block of {@link #width} columns. Once that has cost as much as all of K would, it takes all of K if there is room. */
    public static BlockKrylov top(UnaryOperator<Matrix> k, Matrix start, int count, Workers workers) {
        int n = start.rows(), width = start.columns();
        boolean roomForAll = 5.0 * n * n <= Memory.budget();
        int depth = (int) Math.clamp(Memory.budget() / 4 / n / width, 3, DEPTH),
                capacity = (int) Math.min(n, (long) depth * width);
        if (capacity == n) {
            Memory.require(5.0 * n * n, "finding " + count + " eigenpairs", "ask for fewer");
            return dense(k, n, count);
        }
        Memory.require(3.0 * n * capacity, "finding " + count + " eigenpairs", "ask for fewer");
        Matrix basis = Matrix.zeros(n, capacity),
                images = Matrix.zeros(n, capacity),
                projected = Matrix.zeros(capacity, capacity),
                next = start;
        for (int step = 0, size = 0, products = 0; ; step++) {
            int added = next.columns();
            Matrix block =
                    basis.columnRange(size, added).assign(orthonormalBeside(basis.columnRange(0, size), next, workers));
            Matrix image = images.columnRange(size, added).assign(k.apply(block));
            size += added;
            products += added;
            Gemm.multiply(
                    Form.TN,
                    1,
                    image,
                    basis.columnRange(0, size),
                    0,
                    projected.block(size - added, 0, added, size),
                    workers);

            Eigen ritz = Eigen.of(projected.block(0, 0, size, size));
            Matrix leading = ritz.vectors().columnRange(0, width);
            Matrix vectors = Gemm.product(Form.NN, basis.columnRange(0, size), leading, workers);
            Matrix residuals = Gemm.product(Form.NN, images.columnRange(0, size), leading, workers);
            int[] open = IntStream.range(0, width)
                    .filter(j -> {
                        Dense.add(-ritz.value(j), vectors.columnRange(j, 1), residuals.columnRange(j, 1));
                        return Dense.scaledNorm(residuals.columnRange(j, 1))
                                > TOLERANCE * Math.abs(ritz.value(j)) + ROUNDING * ritz.value(0);
                    })
                    .toArray();
            int done = open.length == 0 ? count : Math.min(count, open[0]);
            workers.report("finding eigenpairs", (double) done / count);
            if (done == count || step == MOST_STEPS) {
                return new BlockKrylov(
                        new Eigen(ritz.values().rowRange(0, count), vectors.columnRange(0, count)), done == count);
            }
            if (products > n && roomForAll) {
                return dense(k, n, count);
            }
            next = Dense.selectColumns(residuals, open);
            if (size + open.length > capacity) {
                Matrix kept = ritz.vectors().columnRange(0, Math.max(width, capacity / 2));
                for (Matrix tall : List.of(basis, images)) {
                    tall.columnRange(0, kept.columns())
                            .assign(Gemm.product(Form.NN, tall.columnRange(0, size), kept, workers));
                }
                size = kept.columns();
                projected.fill(0);
                IntStream.range(0, size).forEach(j -> projected.set(j, j, ritz.value(j)));
            }
        }
    }

    private static BlockKrylov dense(UnaryOperator<Matrix> k, int n, int count) {
        Eigen all = Eigen.of(k.apply(Matrix.identity(n)));
        return new BlockKrylov(
                new Eigen(
                        all.values().rowRange(0, count),
                        all.vectors().columnRange(0, count).copy()),
                true);
    }

    /** Twice, since a column that is only rounding error leaves the first QR in an arbitrary direction. */
    private static Matrix orthonormalBeside(Matrix basis, Matrix block, Workers workers) {
        for (int pass = 0; pass < 2; pass++) {
            Gemm.multiply(Form.NN, -1, basis, Gemm.product(Form.TN, basis, block, workers), 1, block, workers);
            Matrix columns = block;
            block = CholeskyQr.of(columns, workers)
                    .orElseGet(() -> QrTree.factor(columns, workers))
                    .times(Matrix.identity(block.columns()));
        }
        return block;
    }
}
