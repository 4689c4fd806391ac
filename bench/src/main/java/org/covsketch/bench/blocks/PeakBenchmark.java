package org.covsketch.bench.blocks;

import java.io.IOException;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;
import org.covsketch.bench.harness.Measured;
import org.covsketch.bench.harness.Measurer;
import org.covsketch.bench.harness.Trial;
import org.openjdk.jmh.annotations.Benchmark;

/** Fused multiply-adds on registers alone: the most arithmetic that one core can do. */
public class PeakBenchmark extends Measured {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    private static final int STEPS = 10_000;
    private static final int SUMS = 12;

    private final double[] space = uniform(SUMS * SPECIES.length(), 1, 1).data();
    private final double[] results = new double[SPECIES.length()];

    /** The step is a field, so that C2 does not unroll the loop and spill the sums. */
    private int step = 1;

    /** Returns the seconds that so many flops would take at the peak. */
    static double seconds(Measurer session, double flops, int threads) throws IOException {
        return session.seconds(Trial.of(PeakBenchmark.class))
                * flops
                / threads
                / (2.0 * SUMS * STEPS * SPECIES.length());
    }

    @Benchmark
    public double[] multiplyAdd() {
        DoubleVector a = DoubleVector.broadcast(SPECIES, space[0]), b = DoubleVector.broadcast(SPECIES, space[1]);
        DoubleVector s0 = DoubleVector.fromArray(SPECIES, space, 0),
                s1 = DoubleVector.fromArray(SPECIES, space, SPECIES.length()),
                s2 = DoubleVector.fromArray(SPECIES, space, 2 * SPECIES.length()),
                s3 = DoubleVector.fromArray(SPECIES, space, 3 * SPECIES.length()),
                s4 = DoubleVector.fromArray(SPECIES, space, 4 * SPECIES.length()),
                s5 = DoubleVector.fromArray(SPECIES, space, 5 * SPECIES.length()),
                s6 = DoubleVector.fromArray(SPECIES, space, 6 * SPECIES.length()),
                s7 = DoubleVector.fromArray(SPECIES, space, 7 * SPECIES.length()),
                s8 = DoubleVector.fromArray(SPECIES, space, 8 * SPECIES.length()),
                s9 = DoubleVector.fromArray(SPECIES, space, 9 * SPECIES.length()),
                s10 = DoubleVector.fromArray(SPECIES, space, 10 * SPECIES.length()),
                s11 = DoubleVector.fromArray(SPECIES, space, 11 * SPECIES.length());
        for (int i = 0; i < STEPS; i += step) {
            s0 = a.fma(b, s0);
            s1 = a.fma(b, s1);
            s2 = a.fma(b, s2);
            s3 = a.fma(b, s3);
            s4 = a.fma(b, s4);
            s5 = a.fma(b, s5);
            s6 = a.fma(b, s6);
            s7 = a.fma(b, s7);
            s8 = a.fma(b, s8);
            s9 = a.fma(b, s9);
            s10 = a.fma(b, s10);
            s11 = a.fma(b, s11);
        }
        s0.add(s1)
                .add(s2)
                .add(s3)
                .add(s4)
                .add(s5)
                .add(s6)
                .add(s7)
                .add(s8)
                .add(s9)
                .add(s10)
                .add(s11)
                .intoArray(results, 0);
        return results;
    }
}
