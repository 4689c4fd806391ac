package org.covsketch.matrix.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Workers;

/**
 * QR by Gram matrices, where that is as accurate as Householder's (Yamamoto, Nakatsukasa, Yanagisawa and Fukaya 2015).
 *
 * <p>With XᵀX = LLᵀ, the matrix XL⁻ᵀ is orthonormal but for the rounding of XᵀX over its least eigenvalue, once the columns
 * are scaled to length 1. So that eigenvalue is checked. If A fails, X = AL⁻ᵀ is tried in its place, which passes for
 * conditions up to about 10⁷. All the work is matrix products.
 */
public final class CholeskyQr implements ThinQr {
    /** The least eigenvalue that is accepted, so that the rounding of a Gram matrix grows by at most its reciprocal. */
    private static final double LEAST_EIGENVALUE = 1.0 / 16;

    /** The squared length of a column must lie between this and its reciprocal, or products could overflow or lose digits. */
    private static final double SMALLEST_SQUARE = 1e-250;

    /** The rows that are copied or solved at a time, and then multiplied while they are in the cache. */
    private static final int STRIP = 384;

    /** Q is XL⁻ᵀ, and X is cut into runs of rows that threads take whole. */
    private final List<Matrix> runs;

    private final Matrix lower;
    private final Matrix r;
    private final int rows;
    private final Workers workers;

    private CholeskyQr(List<Matrix> runs, Matrix lower, Matrix r, int rows, Workers workers) {
        this.runs = runs;
        this.lower = lower;
        this.r = r;
        this.rows = rows;
        this.workers = workers;
    }

    /** Factors a copy of A, unless it is too ill-conditioned, or not finite. */
    public static Optional<ThinQr> of(Matrix a, Workers workers) {
        int n = a.columns(), count = Math.clamp(a.rows() / (8L * Math.max(n, STRIP)), 1, QrTree.MIXED_CHAINS);
        if (count > 1 && !isPromising(a, workers)) {
            return Optional.empty();
        }
        List<Matrix> runs =
                workers.map(count, run -> Matrix.zeros(top(a.rows(), run + 1, count) - top(a.rows(), run, count), n));
        Matrix gram = gram(
                runs,
                workers,
                (run, first, strip) -> strip.assign(a.rowRange(top(a.rows(), run, count) + first, strip.rows())));
        Matrix first = gram.copy();
        if (!isInRange(gram) || Cholesky.factor(first, workers) < n) {
            return Optional.empty();
        }
        Dense.clearUpper(first);
        if (exceeds(gram, LEAST_EIGENVALUE)) {
            return Optional.of(new CholeskyQr(runs, first, first.transpose(), a.rows(), workers));
        }
        Matrix second = gram(runs, workers, (_, _, strip) -> Triangular.solveRows(first, strip, Workers.SERIAL));
        if (!isInRange(second) || !exceeds(second, LEAST_EIGENVALUE) || Cholesky.factor(second, workers) < n) {
            return Optional.empty();
        }
        Matrix r = Gemm.product(Form.TT, Dense.clearUpper(second), first, workers);
        return Optional.of(new CholeskyQr(runs, second, r, a.rows(), workers));
    }

    @Override
    public Matrix r() {
        return r.copy();
    }

    @Override
    public Matrix times(Matrix c) {
        Matrix solved = Triangular.solveTransposed(lower, c.copy(), workers), product = Matrix.zeros(rows, c.columns());
        workers.forEach(
                runs.size(),
                run -> Gemm.multiply(Form.NN, 1, runs.get(run), solved, 1, rowsOf(product, run), Workers.SERIAL));
        return product;
    }

    @Override
    public Matrix transposeTimes(Matrix b) {
        Matrix product = sum(
                workers.map(runs.size(), run -> Gemm.product(Form.TN, runs.get(run), rowsOf(b, run), Workers.SERIAL)));
        return Triangular.solve(lower, product, workers);
    }

    private Matrix rowsOf(Matrix tall, int run) {
        return tall.rowRange(top(rows, run, runs.size()), runs.get(run).rows());
    }

    /** A sample of the rows shows most hopeless matrices, at a small share of the cost of failing on them all. */
    private static boolean isPromising(Matrix a, Workers workers) {
        int size = 4 * a.columns();
        Matrix sample = a.selectRows(
                IntStream.range(0, size).map(i -> top(a.rows(), i, size)).toArray());
        return exceeds(Gemm.gram(Form.TN, sample, workers), 0);
    }

    /** Prepares each strip of rows, and returns the lower triangle of their Gram matrix. */
    private static Matrix gram(List<Matrix> runs, Workers workers, Preparation preparation) {
        return sum(workers.map(runs.size(), run -> {
            Matrix x = runs.get(run), gram = Matrix.zeros(x.columns(), x.columns());
            Workers.SERIAL.forRanges(x.rows(), STRIP, (first, count) -> {
                Matrix strip = x.rowRange(first, count);
                preparation.prepare(run, first, strip);
                Gemm.addLower(Form.TN, 1, strip, strip, gram, Workers.SERIAL);
            });
            return gram;
        }));
    }

    /** Returns whether every eigenvalue exceeds the bound, once the matrix is scaled to a unit diagonal. */
    private static boolean exceeds(Matrix gram, double bound) {
        Matrix shifted = gram.copy();
        for (int j = 0; j < gram.rows(); j++) {
            shifted.set(j, j, (1 - bound) * gram.get(j, j));
        }
        return Cholesky.factor(shifted, Workers.SERIAL) == gram.rows();
    }

    private static boolean isInRange(Matrix gram) {
        return Arrays.stream(Dense.diagonal(gram))
                .allMatch(square -> square > SMALLEST_SQUARE && square < 1 / SMALLEST_SQUARE);
    }

    private static Matrix sum(List<Matrix> parts) {
        parts.stream().skip(1).forEach(part -> Dense.add(1, part, parts.getFirst()));
        return parts.getFirst();
    }

    private static int top(int rows, int run, int count) {
        return (int) ((long) rows * run / count);
    }

    private interface Preparation {
        void prepare(int run, int firstRow, Matrix strip);
    }
}
