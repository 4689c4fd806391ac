package org.covsketch.kernel.internal;

import java.util.Arrays;
import org.covsketch.matrix.Matrix;
import org.covsketch.simd.DistanceKernelLoops;

/** The squared distances r² of a block, in the current strip of its {@link PointPairs}. It is valid until its scratch is closed. */
final class DistanceStrips {
    final PointPairs pairs;
    private final Distance distance;
    private final int inputs;
    private final int coordinates;

    /** The reciprocal lengths, and 0 for a category. */
    private final double[] scales;

    DistanceStrips(Distance distance, Matrix rows, Matrix columns, Scratch scratch) {
        this.distance = distance;
        TermMap map = distance.map();
        Matrix lifted = map.lift(rows, scratch);
        pairs = new PointPairs(lifted, Tiles.areSame(rows, columns) ? lifted : map.lift(columns, scratch), scratch);
        inputs = rows.columns();
        coordinates = lifted.columns();
        scales = scratch.array(coordinates);
        for (int k = 0; k < coordinates; k++) {
            scales[k] = 1 / distance.length(k, inputs);
        }
        for (int k : distance.categories()) {
            scales[k] = 0;
        }
    }

    void squares(double[] out) {
        pairs.squaredDistances(scales, out);
        for (int k : distance.categories()) {
            pairs.addMismatches(k, mismatch(k), out);
        }
    }

    /** Adds −½ Σ weights·∂r²/∂θ for the logarithm of each length, and for the angle. */
    void differentiate(double[] squares, double[] weights, double[] derivatives) {
        // A shared length takes all of r² in one pass, unless r² has overflowed.
        double shared = distance.lengths().size() == 1 ? Tiles.dot(weights, squares, pairs.count()) : Double.NaN;
        if (Double.isFinite(shared)) {
            derivatives[0] += shared;
            return;
        }
        for (int k = 0; k < coordinates; k++) {
            derivatives[distance.entryOf(k, inputs)] +=
                    scales[k] == 0 ? weightedMismatches(k, weights) : pairs.weightedSquares(k, scales[k], weights);
        }
        if (distance.angle() != null) {
            derivatives[2] += weightedProducts(weights) * (scales[1] / scales[0] - scales[0] / scales[1]);
        }
    }

    private double weightedMismatches(int input, double[] weights) {
        try (Scratch scratch = Scratch.open()) {
            double[] work = pairs.newQuantity(scratch);
            Arrays.fill(work, 0, pairs.count(), 0);
            pairs.addMismatches(input, mismatch(input), work);
            return Tiles.dot(weights, work, pairs.count());
        }
    }

    /** A turn moves each of the two coordinates at the rate of the other. */
    private double weightedProducts(double[] weights) {
        try (Scratch scratch = Scratch.open()) {
            double[] along = pairs.newQuantity(scratch), across = pairs.newQuantity(scratch);
            pairs.differences(0, along);
            pairs.differences(1, across);
            Tiles.multiply(weights, along, pairs.count());
            return Tiles.dot(along, across, pairs.count()) * scales[0] * scales[1];
        }
    }

    private double mismatch(int input) {
        double length = distance.length(input);
        return Math.min(1 / (length * length), DistanceKernelLoops.FARTHEST);
    }
}
