package org.covsketch.bench.peer;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static org.covsketch.bench.peer.NativeLibrary.offHeap;
import static org.covsketch.bench.peer.NativeLibrary.pointerTo;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.stream.IntStream;
import org.covsketch.kernel.Covariance;
import org.covsketch.kernel.Kernel;
import org.covsketch.lapack.Lapack;
import org.covsketch.lapack.OpenBlas;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Form;
import org.covsketch.support.Check;
import org.covsketch.support.Workers;

/** OpenBLAS called directly on aligned memory off the heap, with its own threads. */
public final class OpenBlasPeer {
    private static final int COLUMN_MAJOR = 102;
    private static final int PLAIN = 111;
    private static final int TRANSPOSED = 112;
    private static final int LOWER = 122;
    private static final int NON_UNIT = 131;
    private static final int LEFT = 141;

    private final NativeLibrary library;

    public OpenBlasPeer(int threads) {
        OpenBlas blas = Lapack.openBlas().orElseThrow(() -> new IllegalStateException("OpenBLAS is missing"));
        blas.setThreads(threads);
        library = new NativeLibrary(blas.symbols());
    }

    public static boolean isPresent() {
        return Lapack.openBlas().isPresent();
    }

    /** Adds a product of whole matrices to another, by {@code dgemm}. */
    public Work product(Form form, Matrix a, Matrix b) {
        boolean turnsA = form == Form.TN, turnsB = form == Form.NT;
        int m = turnsA ? a.columns() : a.rows(),
                k = turnsA ? a.rows() : a.columns(),
                n = turnsB ? b.rows() : b.columns();
        MemorySegment c = offHeap(new double[m * n]);
        return new Work(
                library.bind(
                        "cblas_dgemm",
                        COLUMN_MAJOR,
                        turnsA ? TRANSPOSED : PLAIN,
                        turnsB ? TRANSPOSED : PLAIN,
                        m,
                        n,
                        k,
                        1.0,
                        offHeap(a.data()),
                        a.rows(),
                        offHeap(b.data()),
                        b.rows(),
                        1.0,
                        c,
                        m),
                () -> Matrix.wrap(c.toArray(JAVA_DOUBLE), m, n));
    }

    /** The lower triangle of AᵀA or AAᵀ, by {@code dsyrk}. */
    public Work gram(Form form, Matrix a) {
        boolean turns = form == Form.TN;
        int n = turns ? a.columns() : a.rows(), k = turns ? a.rows() : a.columns();
        MemorySegment c = offHeap(new double[n * n]);
        return new Work(
                library.bind(
                        "cblas_dsyrk",
                        COLUMN_MAJOR,
                        LOWER,
                        turns ? TRANSPOSED : PLAIN,
                        n,
                        k,
                        1.0,
                        offHeap(a.data()),
                        a.rows(),
                        1.0,
                        c,
                        n),
                () -> Matrix.wrap(c.toArray(JAVA_DOUBLE), n, n));
    }

    /** L⁻¹B by {@code dtrsm}, on a fresh copy of B each time. */
    public Work solve(Matrix lower, Matrix b) {
        int n = b.rows(), sides = b.columns();
        MemorySegment x = offHeap(b.data());
        return new Work(
                () -> x.copyFrom(MemorySegment.ofArray(b.data())),
                library.bind(
                        "cblas_dtrsm",
                        COLUMN_MAJOR,
                        LEFT,
                        LOWER,
                        PLAIN,
                        NON_UNIT,
                        n,
                        sides,
                        1.0,
                        offHeap(lower.data()),
                        n,
                        x,
                        n),
                () -> Matrix.wrap(x.toArray(JAVA_DOUBLE), n, sides));
    }

    /** Least squares for one right-hand side by {@code dgels}, on fresh copies each time. */
    public Work leastSquares(Matrix a, Matrix b) {
        int m = a.rows(), n = a.columns(), space = 16 * m + 256 * n;
        MemorySegment factors = offHeap(a.data()), x = offHeap(b.data()), rows = pointerTo(m);
        return new Work(
                () -> {
                    factors.copyFrom(MemorySegment.ofArray(a.data()));
                    x.copyFrom(MemorySegment.ofArray(b.data()));
                },
                library.bind(
                        "dgels_",
                        Arena.ofAuto().allocateFrom("N"),
                        rows,
                        pointerTo(n),
                        pointerTo(1),
                        factors,
                        rows,
                        x,
                        rows,
                        offHeap(new double[space]),
                        pointerTo(space),
                        pointerTo(0)),
                () -> Matrix.wrap(x.asSlice(0, 8L * n).toArray(JAVA_DOUBLE)));
    }

    /** Times one {@code dpotrf} of a covariance matrix of order n, without filling it. The entries do not affect the time. */
    public static double choleskySeconds(int n, int threads) {
        Covariance k = Covariance.of(
                Kernel.matern(0.5, n),
                IntStream.range(0, n).mapToObj(i -> new double[] {i}).toArray(double[][]::new));
        NativeLibrary library = new OpenBlasPeer(threads).library;
        try (Arena arena = Arena.ofShared()) {
            MemorySegment a = arena.allocate(8L * n * n, 64), info = pointerTo(0), size = pointerTo(n);
            MemorySegment lower = arena.allocateFrom("L");
            Workers.common().forEach(n, () -> Matrix.zeros(n, 1), (column, j) -> {
                k.fill(j, j, column.rowRange(j, n - j));
                column.add(j, 0, 0.01);
                MemorySegment.copy(column.data(), j, a, JAVA_DOUBLE, 8 * (j + (long) j * n), n - j);
            });
            Runnable factor = library.bind("dpotrf_", lower, size, a, size, info);
            long start = System.nanoTime();
            factor.run();
            double seconds = (System.nanoTime() - start) / 1e9;
            Check.that(info.get(JAVA_INT, 0) == 0, "dpotrf failed");
            return seconds;
        } finally {
            Lapack.openBlas().orElseThrow().setThreads(1);
        }
    }

    /** One call of {@code dgeqrf}, {@code dgeqr}, {@code dgeqrt} or {@code dlatsqr}, whose answer has R in its upper triangle. The last two take panels of so many columns, and {@code dlatsqr} blocks of so many rows. */
    public Work qr(String routine, Matrix a, int panel, int blockRows) {
        int m = a.rows(), n = a.columns(), space = 16 * m + 256 * n;
        MemorySegment factors = offHeap(a.data()), info = pointerTo(0), rows = pointerTo(m), columns = pointerTo(n);
        MemorySegment t = offHeap(new double[space]),
                work = offHeap(new double[space]),
                room = pointerTo(space),
                nb = pointerTo(panel);
        Object[] arguments = switch (routine) {
            case "dgeqrf" -> new Object[] {rows, columns, factors, rows, t, work, room, info};
            case "dgeqr" -> new Object[] {rows, columns, factors, rows, t, room, work, room, info};
            case "dgeqrt" -> new Object[] {rows, columns, nb, factors, rows, t, nb, work, info};
            default -> new Object[] {rows, columns, pointerTo(blockRows), nb, factors, rows, t, nb, work, room, info};
        };
        return new Work(
                () -> factors.copyFrom(MemorySegment.ofArray(a.data())), library.bind(routine + "_", arguments), () -> {
                    Check.that(info.get(JAVA_INT, 0) == 0, "%s failed", routine);
                    return Matrix.wrap(factors.toArray(JAVA_DOUBLE), m, n).rowRange(0, n);
                });
    }
}
