package org.covsketch.bench.blocks;

import java.util.concurrent.ForkJoinPool;
import org.covsketch.bench.peer.OpenBlasPeer;
import org.covsketch.bench.peer.Work;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.Products;
import org.covsketch.matrix.Tsqr;
import org.covsketch.matrix.internal.Dense;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** The QR factorisation of a tall matrix, with Q left implicit. */
@SuppressWarnings("NullAway.Init") // JMH sets the parameters, then calls the set-up.
public class TsqrBenchmark extends OverwritingBenchmark {
    static final int COLUMNS = 128;

    @Param("200000")
    public int rows;

    @Param({"1", "2"})
    public int threads;

    /** The decimal digits of the condition number, roughly, after the columns are scaled. */
    @Param({"1", "5", "12", "20"})
    public int digits;

    /** A LAPACK routine is followed by its panel's width and its blocks' rows. */
    @Param({"ours", "dgeqrf/0/0", "dgeqr/0/0", "dgeqrt/32/0", "dlatsqr/16/1024"})
    public String side;

    private Tsqr factors;

    @Setup
    public void check() {
        Matrix a = uniform(rows, COLUMNS, 1);
        for (int j = 1; digits > 1 && j < COLUMNS; j++) {
            Dense.add(1, a.columnRange(0, 1), Dense.scale(Math.pow(10, 2 - digits), a.columnRange(j, 1)));
        }
        var pool = new ForkJoinPool(threads);
        String[] routine = side.split("/", -1);
        work = side.equals("ours")
                ? new Work(() -> factors = Tsqr.of(a, Tsqr.Tree.MIXED, pool), () -> factors.r())
                : new OpenBlasPeer(threads)
                        .qr(routine[0], a, Integer.parseInt(routine[1]), Integer.parseInt(routine[2]));
        Matrix r = work.runOnce().copy();
        for (int j = 0; j < COLUMNS - 1; j++) {
            r.block(j + 1, j, COLUMNS - j - 1, 1).fill(0);
        }
        // RᵀR = AᵀA fixes R up to the signs of its rows, in which the sides may differ.
        requireSame(Products.on(pool).gram(a), Products.on(pool).gram(r));
    }

    @Benchmark
    public void factor() {
        work.step().run();
    }
}
