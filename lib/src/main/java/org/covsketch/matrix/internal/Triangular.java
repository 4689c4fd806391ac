package org.covsketch.matrix.internal;

import static org.covsketch.simd.ProductLoops.NR;

import org.covsketch.lapack.Lapack;
import org.covsketch.matrix.Matrix;
import org.covsketch.simd.Simd;
import org.covsketch.support.Workers;

/**
 * Solves with a lower triangle L, in place. Halving L turns nearly all of the work into matrix products, and the small
 * triangles that remain go to {@link PackedSolve} or to LAPACK.
 */
public final class Triangular {
    /** The triangles that are left to LAPACK. Smaller ones would make products too shallow to repay their packing. */
    private static final int NATIVE_LEAF = 192;

    /** LAPACK in Java is slower than even a shallow product. */
    private static final int JAVA_LEAF = 48;

    /** The right-hand sides that one thread takes at a time. */
    private static final int STRIP = 384;

    private static final int SMALLEST_PACKED = 24;
    private static final int FEWEST_PACKED_SIDES = 64;

    private Triangular() {}

    /** Overwrites B with L⁻¹B, and returns it. */
    public static Matrix solve(Matrix lower, Matrix b, Workers workers) {
        workers.forRanges(b.columns(), STRIP, (first, count) -> forward(lower, b.columnRange(first, count)));
        return b;
    }

    /** Overwrites B with L⁻ᵀB, and returns it. */
    public static Matrix solveTransposed(Matrix lower, Matrix b, Workers workers) {
        workers.forRanges(b.columns(), STRIP, (first, count) -> backward(lower, b.columnRange(first, count)));
        return b;
    }

    /** Overwrites B with B·L⁻ᵀ, and returns it. */
    public static Matrix solveRows(Matrix lower, Matrix b, Workers workers) {
        workers.forRanges(b.rows(), STRIP, (first, count) -> across(lower, b.rowRange(first, count)));
        return b;
    }

    private static void forward(Matrix l, Matrix b) {
        int n = l.rows(), head = head(n), tail = n - head;
        if (isPacked(n, b.columns())) {
            PackedSolve.solve(l, b, true);
        } else if (isLeaf(n, b.columns())) {
            solveLeaf(l, true, false, b);
        } else {
            forward(l.block(0, 0, head, head), b.rowRange(0, head));
            subtract(Form.NN, l.block(head, 0, tail, head), b.rowRange(0, head), b.rowRange(head, tail));
            forward(l.block(head, head, tail, tail), b.rowRange(head, tail));
        }
    }

    private static void backward(Matrix l, Matrix b) {
        int n = l.rows(), head = head(n), tail = n - head;
        if (isLeaf(n, b.columns())) {
            solveLeaf(l, true, true, b);
            return;
        }
        backward(l.block(head, head, tail, tail), b.rowRange(head, tail));
        subtract(Form.TN, l.block(head, 0, tail, head), b.rowRange(head, tail), b.rowRange(0, head));
        backward(l.block(0, 0, head, head), b.rowRange(0, head));
    }

    private static void across(Matrix l, Matrix b) {
        int n = l.rows(), head = head(n), tail = n - head;
        if (isPacked(n, b.rows())) {
            PackedSolve.solve(l, b, false);
        } else if (isLeaf(n, b.rows())) {
            solveLeaf(l, false, true, b);
        } else {
            across(l.block(0, 0, head, head), b.columnRange(0, head));
            subtract(Form.NT, b.columnRange(0, head), l.block(head, 0, tail, head), b.columnRange(head, tail));
            across(l.block(head, head, tail, tail), b.columnRange(head, tail));
        }
    }

    /** Our loops beat LAPACK once there are sides enough to repay packing the triangle, unless it alone has vectors. */
    private static boolean isPacked(int n, int sides) {
        return n >= SMALLEST_PACKED
                && n <= PackedSolve.LARGEST
                && sides >= FEWEST_PACKED_SIDES
                && (Simd.bits() > 0 || Lapack.whyJava().isPresent());
    }

    /** A product would not repay its packing if one part were a sliver, or if the right-hand sides filled no tile. */
    private static boolean isLeaf(int n, int sides) {
        return n <= leaf() + leaf() / 3 || (sides > 1 && sides < NR && n <= 4 * NATIVE_LEAF);
    }

    /** Cuts near the middle, at a multiple of the leaf, so that the products have no ragged tiles. */
    private static int head(int n) {
        return Math.ceilDiv(n, 2 * leaf()) * leaf();
    }

    private static int leaf() {
        return Lapack.whyJava().isEmpty() ? NATIVE_LEAF : JAVA_LEAF;
    }

    private static void solveLeaf(Matrix l, boolean onLeft, boolean transposed, Matrix b) {
        Lapack.solveTriangular(Dense.block(l), onLeft, transposed, Dense.block(b));
    }

    private static void subtract(Form form, Matrix a, Matrix b, Matrix c) {
        Gemm.multiply(form, -1, a, b, 1, c, Workers.SERIAL);
    }
}
