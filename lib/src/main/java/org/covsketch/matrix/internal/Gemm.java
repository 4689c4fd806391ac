package org.covsketch.matrix.internal;

import static org.covsketch.simd.ProductLoops.NR;

import org.covsketch.matrix.Matrix;
import org.covsketch.simd.ArrayLoops;
import org.covsketch.support.Workers;

/**
 * Matrix products, in place. Threads take disjoint parts of C and every entry is summed in one order, so the result is
 * the same to the bit at any thread count. C must not overlap an operand.
 */
public final class Gemm {
    /** The multiplications below which waking another thread costs more than it saves. */
    private static final double WORK_PER_THREAD = 1 << 20;

    /** The multiplications between two looks for an interrupt: about half a second. */
    private static final double WORK_PER_PART = 0x1p33;

    /** A part that is cut only for that look has at least so many rows or columns, to repay its packing. */
    private static final int NARROWEST_PART = 512;

    /** So few columns would leave most of a tile empty. They go one by one, if A has few enough entries to stay in the cache. */
    private static final int FEW_COLUMNS = 2, CACHED = 4096;

    private Gemm() {}

    /** Returns A·B. */
    public static Matrix product(Form form, Matrix a, Matrix b, Workers workers) {
        Matrix c = Matrix.zeros(form.rows(a), form.columns(b));
        multiply(form, 1, a, b, 1, c, workers);
        return c;
    }

    /** Sets C to alpha·A·B + beta·C. */
    public static void multiply(Form form, double alpha, Matrix a, Matrix b, double beta, Matrix c, Workers workers) {
        form.requireShapes(a, b, c);
        if (beta != 1) {
            Dense.scale(beta, c);
        }
        int parts = parts(form, a, c, workers);
        if (!form.transposesB
                && (c.columns() == 1 || (c.columns() <= FEW_COLUMNS && (long) a.rows() * a.columns() <= CACHED))) {
            for (int j = 0; j < c.columns(); j++) {
                addTimesVector(form.transposesA, alpha, a, b.columnRange(j, 1), c.columnRange(j, 1));
            }
        } else if (parts == 1) {
            PackedProduct.add(form, alpha, a, b, c, false);
        } else if (c.rows() > c.columns()) {
            workers.forRanges(
                    c.rows(),
                    share(c.rows(), parts, Packing.MR),
                    (first, count) -> PackedProduct.add(
                            form, alpha, form.rowsOf(a, first, count), b, c.rowRange(first, count), false));
        } else {
            workers.forRanges(
                    c.columns(),
                    share(c.columns(), parts, NR),
                    (first, count) -> PackedProduct.add(
                            form, alpha, a, form.columnsOf(b, first, count), c.columnRange(first, count), false));
        }
    }

    /** Adds alpha·A·B to the entries of a square C on and below its diagonal: half the work of the whole product. */
    public static void addLower(Form form, double alpha, Matrix a, Matrix b, Matrix c, Workers workers) {
        form.requireShapes(a, b, c);
        int n = c.rows();
        int parts = parts(form, a, c, workers);
        if (parts == 1) {
            PackedProduct.add(form, alpha, a, b, c, true);
            return;
        }
        workers.forEach(parts, part -> {
            int first = equalAreaCut(n, part, parts), count = equalAreaCut(n, part + 1, parts) - first;
            Matrix strip = c.block(first, first, n - first, count);
            PackedProduct.add(
                    form, alpha, form.rowsOf(a, first, n - first), form.columnsOf(b, first, count), strip, true);
        });
    }

    /** Returns the whole symmetric AᵀA for {@link Form#TN}, or AAᵀ for {@link Form#NT}. */
    public static Matrix gram(Form form, Matrix a, Workers workers) {
        Matrix c = Matrix.zeros(form.rows(a), form.rows(a));
        addLower(form, 1, a, a, c, workers);
        return Dense.mirrorLower(c);
    }

    /** Returns BᵀQB for small matrices, on the calling thread. */
    public static Matrix congruence(Matrix q, Matrix b) {
        return product(Form.TN, b, product(Form.NN, q, b, Workers.SERIAL), Workers.SERIAL);
    }

    /** Memory bounds this product, so it needs neither packing nor threads. */
    private static void addTimesVector(boolean transposed, double alpha, Matrix a, Matrix x, Matrix y) {
        ArrayLoops loops = ArrayLoops.INSTANCE;
        for (int j = 0; j < a.columns() && a.rows() > 0; j++) {
            if (transposed) {
                y.data()[y.index(j, 0)] +=
                        alpha * loops.dot(a.data(), a.index(0, j), x.data(), x.index(0, 0), a.rows());
            } else {
                loops.axpy(alpha * x.data()[x.index(j, 0)], a.data(), a.index(0, j), y.data(), y.index(0, 0), a.rows());
            }
        }
    }

    private static int parts(Form form, Matrix a, Matrix c, Workers workers) {
        double work = (double) c.rows() * c.columns() * form.depth(a);
        int threads = Math.clamp((long) (work / WORK_PER_THREAD), 1, workers.threads());
        double parts = Math.min(work / WORK_PER_PART, (double) Math.max(c.rows(), c.columns()) / NARROWEST_PART);
        return threads * Math.max(1, (int) (parts / threads));
    }

    private static int share(int total, int parts, int multiple) {
        return Math.ceilDiv(total, parts * multiple) * multiple;
    }

    private static int equalAreaCut(int n, int part, int parts) {
        return (int) Math.round(n * (1 - Math.sqrt(1 - (double) part / parts)));
    }
}
