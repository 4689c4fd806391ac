package org.covsketch.matrix.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Workers;

/**
 * QR by Gram matrices, where that is as accurate as Householder's. All the work is matrix products.
 *
 * <p>With XᵀX = LLᵀ, the matrix XL⁻ᵀ is orthonormal but for the rounding of XᵀX over its least eigenvalue, once the columns
 * are scaled to length 1. So that eigenvalue is checked. X is A itself, or A divided by a triangle that is close to its R.
 * The triangle of a sample of the rows serves at any condition, if the sample is typical (Balabanov 2022). That of AᵀA
 * costs another pass, and serves up to about 10⁷ (Yamamoto, Nakatsukasa, Yanagisawa and Fukaya 2015).
 */
public final class CholeskyQr implements ThinQr {
    /** The least eigenvalue that is accepted, so that the rounding of a Gram matrix grows by at most its reciprocal. */
    private static final double LEAST_EIGENVALUE = 1.0 / 16;

    /** The squared length of a column must lie between this and its reciprocal, or products could overflow or lose digits. */
    private static final double SMALLEST_SQUARE = 1e-250;

    /** The rows that are copied or solved at a time, and then multiplied while they are in the cache. */
    private static final int STRIP = 384;

    /** The rows of the sample for each column. Its least eigenvalue is then about half of the whole's. */
    private static final int SAMPLING = 8;

    /** A column of which less than this share is new in the sample is only rounding there. */
    private static final double LEAST_PIVOT = 1e-14;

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
        if (count == 1) {
            return new Strips(a, count, workers).fromGram();
        }
        int size = SAMPLING * n;
        Matrix sample = a.selectRows(
                IntStream.range(0, size).map(i -> top(a.rows(), i, size)).toArray());
        Matrix gram = Gemm.gram(Form.TN, sample, workers);
        if (!isInRange(gram)) {
            return Optional.empty();
        }
        if (exceeds(gram, LEAST_EIGENVALUE / 4)) {
            return new Strips(a, count, workers).fromGram();
        }
        Matrix triangle = QrTree.factor(sample, workers).r().transpose();
        if (IntStream.range(0, n)
                .anyMatch(j -> Math.abs(triangle.get(j, j)) < LEAST_PIVOT * Math.sqrt(gram.get(j, j)))) {
            return Optional.empty();
        }
        var strips = new Strips(a, count, workers);
        return strips.dividedBy(triangle).or(() -> exceeds(gram, 0) ? strips.fromGram() : Optional.empty());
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

    /** A, and the runs of rows in which X is made from it. */
    private record Strips(Matrix a, List<Matrix> runs, Workers workers) {
        Strips(Matrix a, int count, Workers workers) {
            this(
                    a,
                    workers.map(
                            count,
                            run -> Matrix.zeros(
                                    top(a.rows(), run + 1, count) - top(a.rows(), run, count), a.columns())),
                    workers);
        }

        Optional<ThinQr> fromGram() {
            Matrix gram = gram(_ -> {}), lower = gram.copy();
            if (!isInRange(gram) || Cholesky.factor(lower, workers) < a.columns()) {
                return Optional.empty();
            }
            Dense.clearUpper(lower);
            return exceeds(gram, LEAST_EIGENVALUE)
                    ? Optional.of(new CholeskyQr(runs, lower, lower.transpose(), a.rows(), workers))
                    : dividedBy(lower);
        }

        /** Tries X = A·T⁻ᵀ for a lower triangle T. If X passes, the rounding of that solve is small beside each column of A. */
        Optional<ThinQr> dividedBy(Matrix triangle) {
            Matrix gram = gram(strip -> Triangular.solveRows(triangle, strip, Workers.SERIAL));
            if (!isInRange(gram) || !exceeds(gram, LEAST_EIGENVALUE) || Cholesky.factor(gram, workers) < a.columns()) {
                return Optional.empty();
            }
            Matrix r = Gemm.product(Form.TT, Dense.clearUpper(gram), triangle, workers);
            return Optional.of(new CholeskyQr(runs, gram, r, a.rows(), workers));
        }

        /** Copies each strip of A and changes it, and returns the lower triangle of their Gram matrix. */
        private Matrix gram(Consumer<Matrix> change) {
            return sum(workers.map(runs.size(), run -> {
                Matrix x = runs.get(run), gram = Matrix.zeros(x.columns(), x.columns());
                Workers.SERIAL.forRanges(x.rows(), STRIP, (first, count) -> {
                    Matrix strip =
                            x.rowRange(first, count).assign(a.rowRange(top(a.rows(), run, runs.size()) + first, count));
                    change.accept(strip);
                    Gemm.addLower(Form.TN, 1, strip, strip, gram, Workers.SERIAL);
                });
                return gram;
            }));
        }
    }
}
