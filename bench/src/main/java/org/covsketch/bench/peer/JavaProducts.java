package org.covsketch.bench.peer;

import dev.ludovic.netlib.blas.BLAS;
import dev.ludovic.netlib.blas.JavaBLAS;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Check;
import org.covsketch.support.Workers;
import org.ejml.concurrency.EjmlConcurrency;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.CommonOps_MT_DDRM;

/** The matrix products of other Java libraries. */
public final class JavaProducts {
    /**
     * netlib multiplies m·n·k as an int and takes its unblocked path if that overflows. Strips this wide avoid that, let
     * threads share the work, and let a Gram matrix skip most of its upper triangle.
     */
    private static final int STRIP = 128;

    private JavaProducts() {}

    public static Work ejmlProduct(Matrix a, Matrix b, int threads) {
        EjmlConcurrency.setMaxThreads(threads);
        DMatrixRMaj left = new DMatrixRMaj(a.toRows()), right = new DMatrixRMaj(b.toRows());
        var c = new DMatrixRMaj(a.rows(), b.columns());
        return new Work(
                threads == 1 ? () -> CommonOps_DDRM.mult(left, right, c) : () -> CommonOps_MT_DDRM.mult(left, right, c),
                () -> Matrix.ofRows(c.get2DData()));
    }

    /** EJML's symmetric product has no concurrent form, so more threads take its general one. */
    public static Work ejmlGram(Matrix a, int threads) {
        EjmlConcurrency.setMaxThreads(threads);
        var tall = new DMatrixRMaj(a.toRows());
        var c = new DMatrixRMaj(a.columns(), a.columns());
        return new Work(
                threads == 1
                        ? () -> CommonOps_DDRM.multInner(tall, c)
                        : () -> CommonOps_MT_DDRM.multTransA(tall, tall, c),
                () -> Matrix.ofRows(c.get2DData()));
    }

    /** AB for square matrices. */
    public static Work netlibProduct(Matrix a, Matrix b, Workers workers) {
        BLAS blas = vectorBlas();
        int n = a.rows();
        Matrix c = Matrix.zeros(n, n);
        return new Work(
                () -> workers.forRanges(
                        n,
                        STRIP,
                        (j, width) -> blas.dgemm(
                                "N", "N", n, width, n, 1, a.data(), 0, n, b.data(), j * n, n, 1, c.data(), j * n, n)),
                () -> c);
    }

    /** The lower triangle of AᵀA by {@code dgemm}, since netlib's {@code dsyrk} is not vectorised. */
    public static Work netlibGram(Matrix a, Workers workers) {
        BLAS blas = vectorBlas();
        int m = a.rows(), n = a.columns();
        Matrix c = Matrix.zeros(n, n);
        return new Work(
                () -> workers.forRanges(
                        n,
                        STRIP,
                        (j, width) -> blas.dgemm(
                                "T",
                                "N",
                                n - j,
                                width,
                                m,
                                1,
                                a.data(),
                                j * m,
                                m,
                                a.data(),
                                j * m,
                                m,
                                1,
                                c.data(),
                                c.index(j, j),
                                n)),
                () -> c);
    }

    private static BLAS vectorBlas() {
        System.setProperty("dev.ludovic.netlib.blas.allowNative", "false");
        BLAS blas = JavaBLAS.getInstance();
        String name = blas.getClass().getSimpleName();
        Check.that(name.equals("VectorBLAS"), "netlib chose %s, not its Vector API code", name);
        return blas;
    }
}
