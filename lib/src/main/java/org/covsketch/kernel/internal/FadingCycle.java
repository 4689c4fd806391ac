package org.covsketch.kernel.internal;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.covsketch.matrix.Matrix;
import org.covsketch.simd.DistanceKernelLoops;
import org.covsketch.simd.ProfileKernelLoops;

/**
 * A season, {@code periodic * se} or {@code periodic * exponential} on one input, at the cost of one exponential. With each
 * phase a point on the unit circle, 4 sin²(πu) is a squared chord. So the sines are taken once for each point and not for
 * each pair, and the two exponents add up.
 *
 * @param holdsPeriod whether {@link #differentiate} covers every free parameter
 * @param clock gives the time in which the input repeats evenly
 * @param rough whether it fades by the distance, and not by its square
 * @param input the one that both factors see, or −1 if they see all, which must then be one
 */
record FadingCycle(
        double cycleLength,
        double period,
        boolean holdsPeriod,
        DoubleUnaryOperator clock,
        double fadingLength,
        boolean rough,
        int input) {
    private static final ProfileKernelLoops LOOPS = ProfileKernelLoops.INSTANCE;

    /** A narrower peak would magnify the rounding of the circle's coordinates. */
    static final double NARROWEST = 0.01;

    /** Far from 0 a phase has too few digits, and only a difference has one. */
    boolean suits(Matrix rows, Matrix columns) {
        return (input >= 0 || rows.columns() == 1) && hasPhases(rows) && hasPhases(columns);
    }

    void fill(double scale, Matrix rows, Matrix columns, Matrix tile) {
        try (Scratch scratch = Scratch.open()) {
            PointPairs pairs = pairs(rows, columns, scratch);
            double[] strip = pairs.newQuantity(scratch), lags = pairs.newQuantity(scratch), scales = scales(scratch);
            while (pairs.next()) {
                exponents(pairs, scales, lags, strip);
                LOOPS.decay(scale, 0.5, strip, strip, pairs.count());
                pairs.store(strip, tile);
            }
        }
    }

    /** Returns Σ weights·k, and its derivatives by the logarithms of the two lengths. */
    double[] differentiate(Matrix rows, Matrix columns, Matrix weights) {
        double[] sums = new double[3];
        try (Scratch scratch = Scratch.open()) {
            PointPairs pairs = pairs(rows, columns, scratch);
            double[] values = pairs.newQuantity(scratch),
                    weighted = pairs.newQuantity(scratch),
                    lags = pairs.newQuantity(scratch),
                    scales = scales(scratch);
            while (pairs.next()) {
                exponents(pairs, scales, lags, values);
                LOOPS.decay(1, 0.5, values, values, pairs.count());
                pairs.load(weights, weighted);
                sums[0] += Tiles.dot(weighted, values, pairs.count());
                Tiles.multiply(values, weighted, pairs.count());
                sums[1] +=
                        pairs.weightedSquares(0, scales[0], weighted) + pairs.weightedSquares(1, scales[1], weighted);
                sums[2] += rough
                        ? Tiles.dot(weighted, lags, pairs.count())
                        : pairs.weightedSquares(2, scales[2], weighted);
            }
        }
        return sums;
    }

    /** Writes twice the exponents, and if the fading is rough the distances in its lengths. */
    private void exponents(PointPairs pairs, double[] scales, double[] lags, double[] exponents) {
        pairs.squaredDistances(scales, exponents);
        if (!rough) {
            return;
        }
        pairs.differences(2, lags);
        double rate = 1 / fadingLength;
        for (int i = 0, n = pairs.count(); i < n; i++) {
            lags[i] = Math.min(Math.abs(lags[i]) * rate, Double.MAX_VALUE);
            exponents[i] += 2 * lags[i];
        }
    }

    private double[] scales(Scratch scratch) {
        double[] scales = scratch.array(3);
        scales[0] = scales[1] = 1 / cycleLength;
        scales[2] = rough ? 0 : 1 / fadingLength;
        return scales;
    }

    private boolean hasPhases(Matrix points) {
        double farthest = DistanceKernelLoops.MOST_CYCLES / 2 * period;
        double[] values = points.data();
        for (int i = 0, at = points.index(0, Math.max(0, input)); i < points.rows(); i++) {
            if (!(Math.abs(values[at + i]) < farthest)) {
                return false;
            }
        }
        return true;
    }

    private PointPairs pairs(Matrix rows, Matrix columns, Scratch scratch) {
        Matrix x = lift(rows, scratch);
        return new PointPairs(x, Tiles.areSame(rows, columns) ? x : lift(columns, scratch), scratch);
    }

    /** Returns the sine and cosine of each point's phase, and its input. The remainder is exact, so Unix times keep their phase. */
    private Matrix lift(Matrix points, Scratch scratch) {
        int n = points.rows(), at = points.index(0, Math.max(0, input)), panel = DistanceKernelLoops.INSTANCE.panel();
        int padded = Math.ceilDiv(2 * n, panel) * panel;
        double[] lifted = scratch.array(3 * n + panel), values = points.data();
        double frequency = 1 / period;
        for (int i = 0; i < n; i++) {
            double time = clock.applyAsDouble(values[at + i]);
            lifted[i] = 2 * frequency * Math.fma(-Math.rint(time * frequency), period, time);
            lifted[n + i] = 0.5 - lifted[i];
        }
        Arrays.fill(lifted, 2 * n, padded, 0);
        LOOPS.sinPi(1, lifted, lifted, padded);
        System.arraycopy(values, at, lifted, 2 * n, n);
        return Matrix.wrap(lifted, n, 3);
    }
}
