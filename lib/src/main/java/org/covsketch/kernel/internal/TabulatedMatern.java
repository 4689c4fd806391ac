package org.covsketch.kernel.internal;

import static org.covsketch.kernel.internal.OctaveTable.PIECE;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.covsketch.kernel.internal.MaternIntegral.Decay;
import org.covsketch.simd.ProfileKernelLoops;
import org.jspecify.annotations.Nullable;

/**
 * A Matérn correlation of any order. The tables hold −log k and −log slope, which are gentle where k itself spans 150
 * decades. They are built on first use, and shared by all kernels derived from one another.
 */
final class TabulatedMatern implements MaternProfile {
    /** Below this t the slope, which grows as t^(ν−1), is left out of gradients so that it cannot overflow. */
    private static final double COINCIDENT = 1e-280;

    private static final double LAST_T = 1e300;

    private final double nu;
    private volatile @Nullable Tables tables;

    TabulatedMatern(double nu) {
        this.nu = nu;
    }

    private record Tables(OctaveTable value, OctaveTable slope) {}

    @Override
    public double value(double t) {
        return Math.exp(-tables().value.at(t));
    }

    @Override
    public void values(double scale, double[] t, double[] out, int n) {
        tables().value.evaluate(t, out, n);
        ProfileKernelLoops.INSTANCE.decay(scale, 1, out, out, n);
    }

    @Override
    public void valuesToSlopes(double[] t, double[] values, int n) {
        tables().slope.evaluate(t, values, n);
        ProfileKernelLoops.INSTANCE.decay(1, 1, values, values, n);
    }

    private Tables tables() {
        Tables built = tables;
        if (built == null) {
            // Threads that race here build equal tables.
            built = build();
            tables = built;
        }
        return built;
    }

    private Tables build() {
        MaternIntegral integral = new MaternIntegral(nu);
        List<double[]> values = new ArrayList<>(), slopes = new ArrayList<>();
        do {
            int piece = values.size();
            List<Decay> samples = IntStream.range(0, PIECE)
                    .mapToObj(i -> integral.at(OctaveTable.node(piece, i)))
                    .toList();
            values.add(samples.stream().mapToDouble(Decay::ofValue).toArray());
            slopes.add(samples.stream().mapToDouble(Decay::ofSlope).toArray());
        } while (values.getLast()[0] < ProfileKernelLoops.FLUSH && OctaveTable.node(values.size(), 0) < LAST_T);
        Decay first = integral.at(OctaveTable.START);
        return new Tables(
                new OctaveTable(values, t -> valueNearZero(first, t)),
                new OctaveTable(slopes, t -> slopeNearZero(first, t)));
    }

    /** Below the table, 1 − k is proportional to t^ν, or else too small to matter. */
    private double valueNearZero(Decay first, double t) {
        double logRatio = nu * Math.log(t / OctaveTable.START);
        return -Math.log(Math.exp(logRatio - first.ofValue()) - Math.expm1(logRatio));
    }

    private double slopeNearZero(Decay first, double t) {
        return t < COINCIDENT
                ? Double.POSITIVE_INFINITY
                : first.ofSlope() + Math.max(0, 1 - nu) * Math.log(t / OctaveTable.START);
    }
}
