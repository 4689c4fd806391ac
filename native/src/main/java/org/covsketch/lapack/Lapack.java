package org.covsketch.lapack;

import java.util.Optional;
import org.netlib.util.intW;

/** The LAPACK routines that the library uses. Each runs on the calling thread. */
public final class Lapack {
    static final Provider PROVIDER = Provider.choose();

    private Lapack() {}

    /** Returns why the routines run in Java, and the remedy; empty when they are native. */
    public static Optional<String> whyJava() {
        return Optional.ofNullable(PROVIDER.whyJava());
    }

    /** Returns the OpenBLAS behind the routines, if that is what is behind them. */
    public static Optional<OpenBlas> openBlas() {
        return Optional.ofNullable(PROVIDER.openBlas());
    }

    /**
     * Overwrites the lower triangle with its Cholesky factor ({@code dpotrf}).
     *
     * @return the number of rows factored: all of them, or the index of the first pivot that is not positive
     */
    public static int cholesky(Block a) {
        a.requireShape("a", a.rows, a.rows);
        if (a.isEmpty()) {
            return 0;
        }
        var info = new intW(0);
        PROVIDER.lapack().dpotrf("L", a.rows, a.data, a.offset, a.stride, info);
        ReturnCode.requireSuccess("dpotrf", Math.min(0, info.val));
        return info.val == 0 ? a.rows : info.val - 1;
    }

    /** Overwrites a lower Cholesky factor with the lower triangle of the inverse of its matrix ({@code dpotri}). */
    public static void invertFromCholesky(Block lower) {
        lower.requireShape("lower", lower.rows, lower.rows);
        if (!lower.isEmpty()) {
            var info = new intW(0);
            PROVIDER.lapack().dpotri("L", lower.rows, lower.data, lower.offset, lower.stride, info);
            ReturnCode.requireSuccess("dpotri", info.val);
        }
    }

    /** Overwrites B with L⁻¹B, L⁻ᵀB, BL⁻¹ or BL⁻ᵀ ({@code dtrsm}). */
    public static void solveTriangular(Block lower, boolean onLeft, boolean transposed, Block b) {
        int size = onLeft ? b.rows : b.columns;
        lower.requireShape("lower", size, size);
        if (b.isEmpty()) {
            return;
        }
        Block l = lower.acceptable();
        Block x = b.acceptable();
        String side = onLeft ? "L" : "R";
        String form = transposed ? "T" : "N";
        PROVIDER.blas()
                .dtrsm(
                        side, "L", form, "N", x.rows, x.columns, 1, l.data, l.offset, l.stride, x.data, x.offset,
                        x.stride);
        b.assign(x);
    }

    /**
     * Overwrites a symmetric matrix, given by its lower triangle, with its eigenvectors ({@code dsyevd}).
     *
     * @return the eigenvalues, ascending
     */
    public static double[] eigen(Block a) {
        int n = a.rows;
        a.requireShape("a", n, n);
        double[] values = new double[n];
        if (n > 0) {
            double[] work = new double[Math.toIntExact(1 + 70L * n + 2L * n * n)];
            int[] indices = new int[3 + 5 * n];
            var info = new intW(0);
            PROVIDER.lapack()
                    .dsyevd(
                            "V",
                            "L",
                            n,
                            a.data,
                            a.offset,
                            a.stride,
                            values,
                            0,
                            work,
                            0,
                            work.length,
                            indices,
                            0,
                            indices.length,
                            info);
            ReturnCode.requireSuccess("dsyevd", info.val);
        }
        return values;
    }
}
