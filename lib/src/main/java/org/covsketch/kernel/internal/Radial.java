package org.covsketch.kernel.internal;

import org.covsketch.matrix.Matrix;

/** A function of a squared {@link Distance} r², whose settings come first. */
abstract sealed class Radial extends Leaf permits Matern, RationalQuadratic {
    /** Points whose squared distance is less differ only by rounding. */
    private static final double COINCIDENT = 1e-26;

    final Distance distance;

    Radial(Distance distance, Setting... further) {
        super(distance.settings(further));
        this.distance = distance;
    }

    abstract Radial withDistance(Distance newDistance);

    /** Returns k at r². */
    abstract double profile(double squaredDistance);

    /** Replaces each r² by scale·k. */
    abstract void applyProfile(double scale, double[] squares, int n);

    /**
     * Multiplies each weight by −2 dk/d(r²), adds the derivatives by any settings after those of the distance, and returns
     * Σ weights·k for the weights as they were.
     */
    abstract double multiplyBySlopes(double[] squares, double[] weights, int n, double[] derivatives);

    @Override
    final double valueAt(double[] x, double[] y) {
        return profile(distance.squared(x, y));
    }

    @Override
    final void fillBlock(double scale, Matrix rows, Matrix columns, Matrix tile) {
        if (areOutOfReach(rows, columns)) {
            tile.fill(0);
            return;
        }
        try (Scratch scratch = Scratch.open()) {
            var distances = new DistanceStrips(distance, rows, columns, scratch);
            PointPairs pairs = distances.pairs;
            double[] strip = pairs.newQuantity(scratch);
            while (pairs.next()) {
                distances.squares(strip);
                applyProfile(scale, strip, pairs.count());
                pairs.store(strip, tile);
            }
        }
    }

    /** In a long series that is in order, most blocks lie so far apart that a short term is exactly 0 between them. */
    private boolean areOutOfReach(Matrix rows, Matrix columns) {
        if (rows.columns() > 1 || Math.min(rows.rows(), columns.rows()) < BLOCK / 2 || !isStationary()) {
            return false;
        }
        double gap = Math.max(
                        Tiles.extreme(rows, -1) - Tiles.extreme(columns, 1),
                        Tiles.extreme(columns, -1) - Tiles.extreme(rows, 1))
                / distance.length(0);
        return gap > 0 && profile(gap * gap) == 0;
    }

    /** With slope = −2 dk/d(r²), the derivative by an input's log length is the slope times its share of r². */
    @Override
    final double differentiate(Matrix rows, Matrix columns, Matrix weights, double[] derivatives) {
        try (Scratch scratch = Scratch.open()) {
            var distances = new DistanceStrips(distance, rows, columns, scratch);
            PointPairs pairs = distances.pairs;
            double[] squares = pairs.newQuantity(scratch), weighted = pairs.newQuantity(scratch);
            double sum = 0;
            while (pairs.next()) {
                distances.squares(squares);
                pairs.load(weights, weighted);
                sum += multiplyBySlopes(squares, weighted, pairs.count(), derivatives);
                distances.differentiate(squares, weighted, derivatives);
            }
            return sum;
        }
    }

    /** Multiplies each entry of a block by −2 dk/d(r²). Where two points coincide that may be infinite, and the entry becomes 0. */
    final void multiplyBySlopes(Matrix rows, Matrix columns, Matrix tile) {
        try (Scratch scratch = Scratch.open()) {
            var distances = new DistanceStrips(distance, rows, columns, scratch);
            PointPairs pairs = distances.pairs;
            double[] squares = pairs.newQuantity(scratch),
                    pulls = pairs.newQuantity(scratch),
                    unused = scratch.array(settings.size());
            while (pairs.next()) {
                distances.squares(squares);
                pairs.load(tile, pulls);
                for (int i = 0; i < pairs.count(); i++) {
                    if (squares[i] < COINCIDENT) {
                        pulls[i] = 0;
                    }
                }
                multiplyBySlopes(squares, pulls, pairs.count(), unused);
                pairs.store(pulls, tile);
            }
        }
    }

    /** Labels have no differences to interpolate, and a degree of longitude shrinks towards the poles. */
    @Override
    public final boolean isStationary() {
        return distance.categories().isEmpty() && distance.globe() == null;
    }

    @Override
    final void checkInputs(int inputs) {
        distance.checkInputs(inputs);
    }
}
