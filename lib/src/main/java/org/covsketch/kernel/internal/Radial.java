package org.covsketch.kernel.internal;

import java.util.List;
import org.covsketch.InvalidInputException;
import org.covsketch.matrix.Matrix;

/** A function of r² = ‖(x − y) / length‖², with one length or one for each input. The lengths are the first settings. */
abstract sealed class Radial extends Leaf permits Matern, RationalQuadratic {
    final int lengthCount;

    Radial(List<Setting> settings, int lengthCount) {
        super(settings);
        this.lengthCount = lengthCount;
    }

    /** Returns k at r². */
    abstract double profile(double squaredDistance);

    /** Replaces each r² by scale·k. */
    abstract void applyProfile(double scale, double[] squares, int n);

    /**
     * Multiplies each weight by −2 dk/d(r²), adds the derivatives by any settings after the lengths, and returns
     * Σ weights·k for the weights as they were.
     */
    abstract double multiplyBySlopes(double[] squares, double[] weights, int n, double[] derivatives);

    final double length(int input) {
        return setting(lengthIndex(input));
    }

    @Override
    final double valueAt(double[] x, double[] y) {
        double sum = 0;
        for (int k = 0; k < x.length; k++) {
            double scaled = (x[k] - y[k]) / length(k);
            sum += scaled * scaled;
        }
        return profile(sum);
    }

    @Override
    final void fillBlock(double scale, Matrix rows, Matrix columns, Matrix tile) {
        try (Scratch scratch = Scratch.open()) {
            PointPairs pairs = new PointPairs(rows, columns, scratch);
            double[] scales = inverseLengths(rows.columns(), scratch), strip = pairs.newQuantity(scratch);
            while (pairs.next()) {
                pairs.squaredDistances(scales, strip);
                applyProfile(scale, strip, pairs.count());
                pairs.store(strip, tile);
            }
        }
    }

    /** With slope = −2 dk/d(r²), the derivative by an input's log length is the slope times its share of r². */
    @Override
    final double differentiate(Matrix rows, Matrix columns, Matrix weights, double[] derivatives) {
        try (Scratch scratch = Scratch.open()) {
            PointPairs pairs = new PointPairs(rows, columns, scratch);
            double[] scales = inverseLengths(rows.columns(), scratch);
            double[] squares = pairs.newQuantity(scratch), weighted = pairs.newQuantity(scratch);
            double sum = 0;
            while (pairs.next()) {
                pairs.squaredDistances(scales, squares);
                pairs.load(weights, weighted);
                sum += multiplyBySlopes(squares, weighted, pairs.count(), derivatives);
                // A shared length takes all of r² in one pass, unless r² has overflowed.
                double shared = lengthCount == 1 ? Tiles.dot(weighted, squares, pairs.count()) : Double.NaN;
                if (Double.isFinite(shared)) {
                    derivatives[0] += shared;
                } else {
                    for (int k = 0; k < rows.columns(); k++) {
                        derivatives[lengthIndex(k)] += pairs.weightedSquares(k, scales[k], weighted);
                    }
                }
            }
            return sum;
        }
    }

    private int lengthIndex(int input) {
        return lengthCount == 1 ? 0 : input;
    }

    private double[] inverseLengths(int inputs, Scratch scratch) {
        double[] scales = scratch.array(inputs);
        for (int k = 0; k < inputs; k++) {
            scales[k] = 1 / length(k);
        }
        return scales;
    }

    @Override
    final void checkInputs(int inputs) {
        if (lengthCount != 1 && lengthCount != inputs) {
            throw new InvalidInputException("kernel has " + lengthCount + " lengths for " + inputs
                    + " inputs; give one length, or one for each input");
        }
    }

    final String lengthText() {
        return "length=" + (lengthCount == 1 ? settings.getFirst() : settings.subList(0, lengthCount));
    }
}
