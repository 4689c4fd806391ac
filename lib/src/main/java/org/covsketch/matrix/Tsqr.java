package org.covsketch.matrix;

import java.util.Optional;
import java.util.concurrent.ForkJoinPool;
import org.covsketch.matrix.internal.CholeskyQr;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.QrTree;
import org.covsketch.matrix.internal.ThinQr;
import org.covsketch.matrix.internal.Triangular;
import org.covsketch.support.Check;
import org.covsketch.support.Workers;

/**
 * The thin QR factorisation A = QR of a tall n × r matrix, from blocks of rows.
 *
 * <p>Householder steps take about 2nr² flops. The mixed tree first tries the Cholesky factorisation of a Gram
 * matrix, which is several times faster, and keeps the result only if a check shows it to be as accurate. So Q is
 * orthonormal to rounding whatever the condition of A. It is kept implicit. The blocks depend on n and r alone, so the
 * thread count changes nothing. Instances are immutable and thread-safe.
 */
public final class Tsqr {
    /** How the blocks of rows are joined. */
    public enum Tree {
        /** Every block is factored alone, and the triangles merge in pairs: the most parallel. */
        BINARY(Integer.MAX_VALUE),
        /** Blocks are folded one by one into a single triangle: the least work, on one thread. */
        FLAT(1),
        /** Flat within each of up to 16 runs of blocks, and binary across them. */
        MIXED(QrTree.MIXED_CHAINS);

        private final int chains;

        Tree(int chains) {
            this.chains = chains;
        }
    }

    private final int rows;
    private final int columns;
    private final ThinQr tree;

    private Tsqr(Matrix a, Tree shape, Workers workers) {
        rows = a.rows();
        columns = a.columns();
        Check.that(columns >= 1 && rows >= columns, "a must be at least as tall as wide, but is a %s", a);
        Optional<ThinQr> quick = shape == Tree.MIXED ? CholeskyQr.of(a, workers) : Optional.empty();
        tree = quick.orElseGet(() -> householder(a, shape, workers));
    }

    private static ThinQr householder(Matrix a, Tree shape, Workers workers) {
        Matrix copy = Matrix.zeros(a.rows(), a.columns());
        workers.forEach(a.columns(), j -> {
            Matrix column = copy.columnRange(j, 1).assign(a.columnRange(j, 1));
            Check.that(
                    Double.isFinite(Dense.dot(column, column)),
                    "column %s of a is not finite, or its square overflows",
                    j);
        });
        return QrTree.factor(copy, shape.chains, workers);
    }

    /** Factors a copy of A with the mixed tree, on every processor. */
    public static Tsqr of(Matrix a) {
        return new Tsqr(a, Tree.MIXED, Workers.common());
    }

    /** Factors a copy of A on as many threads as the pool's parallelism. */
    public static Tsqr of(Matrix a, Tree tree, ForkJoinPool pool) {
        return new Tsqr(a, tree, Workers.on(pool));
    }

    /** Returns the upper triangular r × r factor. Its rows may have either sign. */
    public Matrix r() {
        return tree.r();
    }

    /** Forms the n × r factor Q, in at most 4nr² flops. */
    public Matrix q() {
        return tree.times(Matrix.identity(columns));
    }

    /** Returns QC for an r × k matrix C, in at most 4nrk flops. */
    public Matrix applyQ(Matrix c) {
        Check.that(c.rows() == columns, "c must have %s rows, but is a %s", columns, c);
        return tree.times(c);
    }

    /**
     * Returns the X that minimises ‖AX − B‖ for an n × k matrix B: least squares, in at most 4nrk flops.
     *
     * @throws org.covsketch.NumericalException if a column of A depends on those before it, to rounding
     */
    public Matrix solve(Matrix b) {
        Matrix r = r();
        for (int j = 0; j < columns; j++) {
            Check.numerically(
                    Math.abs(r.get(j, j)) > 0x1p-50 * Math.sqrt(rows) * Dense.scaledNorm(r.columnRange(j, 1)),
                    "column %s of a depends on those before it, so least squares has no single solution; drop it",
                    j);
        }
        return Triangular.solveTransposed(
                r.transpose(), tree.transposeTimes(Dense.requireOperand("b", b, rows)), Workers.SERIAL);
    }

    /** Returns QᵀB for an n × k matrix B, in at most 4nrk flops. */
    public Matrix applyQTransposed(Matrix b) {
        Check.that(b.rows() == rows, "b must have %s rows, but is a %s", rows, b);
        return tree.transposeTimes(b);
    }
}
