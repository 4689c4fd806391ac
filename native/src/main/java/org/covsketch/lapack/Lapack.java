package org.covsketch.lapack;

import java.util.Optional;

/**
 * The LAPACK routines that the library uses. Each takes one processor. Every method throws {@link
 * IllegalArgumentException} if {@code -Dcovsketch.lapack} or {@code -Dcovsketch.binding} is unknown or cannot be met.
 */
public final class Lapack {
    private Lapack() {}

    /** Returns why the routines run in Java, and the remedy; empty when they are native. */
    public static Optional<String> whyJava() {
        return Optional.ofNullable(Provider.get().whyJava());
    }

    /** Returns why Panama stands in for dev.ludovic.netlib; empty when netlib makes the calls that it can. */
    public static Optional<String> whyPanama() {
        return Optional.ofNullable(Provider.get().whyPanama());
    }

    /** Returns the path or the name of the native library behind the routines. */
    public static Optional<String> library() {
        return Optional.ofNullable(Provider.get().lapack()).map(SharedLibrary::name);
    }

    /** Returns the OpenBLAS behind the routines, if that is what is behind them. */
    public static Optional<OpenBlas> openBlas() {
        return Optional.ofNullable(Provider.get().lapack()).flatMap(OpenBlas::of);
    }

    /**
     * Overwrites the lower triangle with its Cholesky factor ({@code dpotrf}).
     *
     * @return the number of rows factored: all of them, or the index of the first pivot that is not positive
     */
    public static int cholesky(Block a) {
        int n = a.rows;
        a.requireShape("a", n, n);
        int info = n == 0 ? 0 : Provider.get().routines().call(Routine.DPOTRF, n / 3.0 * n * n, 'L', n, a);
        Routine.DPOTRF.requireSuccess(Math.min(0, info));
        return info == 0 ? n : info - 1;
    }

    /** Overwrites a lower Cholesky factor with the lower triangle of the inverse of its matrix, in two calls. */
    public static void invertFromCholesky(Block lower) {
        int n = lower.rows;
        lower.requireShape("lower", n, n);
        if (n > 0) {
            Routines routines = Provider.get().routines();
            routines.run(Routine.DTRTRI, n / 3.0 * n * n, 'L', 'N', n, lower);
            routines.run(Routine.DLAUUM, n / 3.0 * n * n, 'L', n, lower);
        }
    }

    /** Overwrites B with L⁻¹B, L⁻ᵀB, BL⁻¹ or BL⁻ᵀ ({@code dtrsm}). */
    public static void solveTriangular(Block lower, boolean onLeft, boolean transposed, Block b) {
        int size = onLeft ? b.rows : b.columns;
        lower.requireShape("lower", size, size);
        if (!b.isEmpty()) {
            char side = onLeft ? 'L' : 'R', form = transposed ? 'T' : 'N';
            double flops = (double) size * b.rows * b.columns;
            Provider.get()
                    .routines()
                    .run(Routine.DTRSM, flops, side, 'L', form, 'N', b.rows, b.columns, 1.0, lower.asInput(), b);
        }
    }

    /**
     * Overwrites a symmetric matrix, given by its lower triangle, with its eigenvectors. If it is large, native code works in 24n² bytes
     * off the heap. An interrupt ends it with {@link java.util.concurrent.CancellationException}, after which the matrix
     * must not be used.
     *
     * @return the eigenvalues, ascending
     */
    public static double[] eigen(Block a) {
        a.requireShape("a", a.rows, a.rows);
        return a.isEmpty() ? new double[0] : SymmetricEigen.solve(Provider.get().routines(), a);
    }
}
