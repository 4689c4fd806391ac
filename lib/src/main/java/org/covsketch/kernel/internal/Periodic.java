package org.covsketch.kernel.internal;

import java.util.Arrays;
import java.util.List;
import org.covsketch.matrix.Matrix;
import org.covsketch.simd.DistanceKernelLoops;
import org.covsketch.simd.ProfileKernelLoops;

/** exp(−2 Σⱼ sin²(π(xⱼ − yⱼ)/period) / length²). A period with a {@link CalendarUnit} takes the inputs for dates. */
final class Periodic extends Leaf {
    private static final ProfileKernelLoops LOOPS = ProfileKernelLoops.INSTANCE;

    private final double length;
    final double period;
    final boolean onDates;

    Periodic(Setting length, Setting period) {
        super(List.of(length, period));
        this.length = length.value();
        this.period = period.exported();
        onDates = period.unit() != null;
    }

    /** Returns the time in which an input repeats evenly. */
    double clock(double input) {
        return onDates ? CalendarUnit.uniform(input) : input;
    }

    @Override
    public boolean isStationary() {
        return !onDates;
    }

    /** Returns the length of the squared exponential that this kernel resembles at short distances. */
    double localLength() {
        return length * period / (2 * Math.PI);
    }

    @Override
    double valueAt(double[] x, double[] y) {
        double sum = 0;
        for (int k = 0; k < x.length; k++) {
            double cycles = (clock(x[k]) - clock(y[k])) / period;
            double phase = Math.abs(cycles) > DistanceKernelLoops.MOST_CYCLES ? 0 : cycles - Math.rint(cycles);
            double sine = Math.sin(Math.PI * phase);
            sum += sine * sine;
        }
        return Math.exp(-rate() * sum);
    }

    @Override
    void fillBlock(double scale, Matrix rows, Matrix columns, Matrix tile) {
        try (Scratch scratch = Scratch.open()) {
            PointPairs pairs = pairs(rows, columns, scratch);
            double[] strip = pairs.newQuantity(scratch), work = pairs.newQuantity(scratch);
            while (pairs.next()) {
                squaredSines(pairs, rows.columns(), strip, work);
                LOOPS.decay(scale, rate(), strip, strip, pairs.count());
                pairs.store(strip, tile);
            }
        }
    }

    /** For u cycles, ∂k/∂log length = 2k·rate·Σ sin²(πu) and ∂k/∂log period = k·rate·Σ πu sin(2πu). */
    @Override
    double differentiate(Matrix rows, Matrix columns, Matrix weights, double[] derivatives) {
        try (Scratch scratch = Scratch.open()) {
            PointPairs pairs = pairs(rows, columns, scratch);
            double[] weighted = pairs.newQuantity(scratch),
                    sines = pairs.newQuantity(scratch),
                    work = pairs.newQuantity(scratch);
            double sum = 0;
            while (pairs.next()) {
                int n = pairs.count();
                pairs.load(weights, weighted);
                squaredSines(pairs, rows.columns(), sines, work);
                LOOPS.decay(1, rate(), sines, work, n);
                sum += Tiles.dot(weighted, work, n);
                Tiles.multiply(work, weighted, n);
                derivatives[0] += 2 * Tiles.dot(weighted, sines, n) * rate();
                for (int k = 0; settings.getLast().free() && k < rows.columns(); k++) {
                    pairs.cycles(k, period, work);
                    LOOPS.sinPi(2, work, sines, n);
                    Tiles.multiply(work, sines, n);
                    derivatives[1] += Math.PI * Tiles.dot(weighted, sines, n) * rate();
                }
            }
            return sum;
        }
    }

    /** Overwrites entry (i, j) of a block with ∂k/∂(an input of column j), which is k·rate·π sin(2πu)/period. */
    void fillDerivatives(Matrix rows, Matrix columns, int input, Matrix tile) {
        fillBlock(Math.PI / period, rows, columns, tile);
        try (Scratch scratch = Scratch.open()) {
            PointPairs pairs = pairs(rows, columns, scratch);
            double[] values = pairs.newQuantity(scratch), sines = pairs.newQuantity(scratch);
            while (pairs.next()) {
                pairs.load(tile, values);
                pairs.cycles(input, period, sines);
                LOOPS.sinPi(2, sines, sines, pairs.count());
                Tiles.multiply(sines, values, pairs.count());
                pairs.store(values, tile);
            }
        }
        for (int j = 0; j < tile.columns(); j++) {
            Tiles.scale(rate() * (onDates ? CalendarUnit.pace(columns.get(j, input)) : 1), tile.columnRange(j, 1));
        }
    }

    private PointPairs pairs(Matrix rows, Matrix columns, Scratch scratch) {
        return new PointPairs(clocks(rows, scratch), clocks(columns, scratch), scratch);
    }

    private Matrix clocks(Matrix points, Scratch scratch) {
        if (!onDates) {
            return points;
        }
        Matrix clocks = scratch.matrix(points.rows(), points.columns()).assign(points);
        double[] values = clocks.data();
        for (int i = 0; i < points.rows() * points.columns(); i++) {
            values[i] = CalendarUnit.uniform(values[i]);
        }
        return clocks;
    }

    /** Returns 2/length², kept finite so that its product with 0 is 0. */
    private double rate() {
        return Math.min(2 / (length * length), Double.MAX_VALUE);
    }

    private void squaredSines(PointPairs pairs, int inputs, double[] sums, double[] work) {
        int n = pairs.count();
        Arrays.fill(sums, 0, n, 0);
        for (int k = 0; k < inputs; k++) {
            pairs.cycles(k, period, work);
            LOOPS.sinPi(1, work, work, n);
            for (int i = 0; i < n; i++) {
                sums[i] += work[i] * work[i];
            }
        }
    }

    @Override
    Leaf withSettings(List<Setting> newSettings) {
        return new Periodic(newSettings.getFirst(), newSettings.getLast());
    }

    @Override
    String text(List<Integer> inputs) {
        return "periodic(length=" + settings.getFirst() + ", period=" + settings.getLast() + ending(inputs);
    }
}
