package org.covsketch.kernel.internal;

/** r² = u² + v², with u the scaled difference along the angle and v that across it. */
final class RotatedStrips implements DistanceStrips {
    private final PointPairs pairs;
    private final double cos;
    private final double sin;
    private final double lengthAlong;
    private final double lengthAcross;
    private final double[] along;
    private final double[] across;
    private final double[] work;

    RotatedStrips(PointPairs pairs, double radians, double lengthAlong, double lengthAcross, Scratch scratch) {
        this.lengthAlong = lengthAlong;
        this.lengthAcross = lengthAcross;
        this.pairs = pairs;
        cos = Math.cos(radians);
        sin = Math.sin(radians);
        along = pairs.newQuantity(scratch);
        across = pairs.newQuantity(scratch);
        work = pairs.newQuantity(scratch);
    }

    @Override
    public void squares(double[] out) {
        pairs.differences(0, along);
        pairs.differences(1, across);
        rotate(cos, sin, 1 / lengthAlong, 1 / lengthAcross, along, across, out, pairs.count());
    }

    @Override
    public void differentiate(double[] squares, double[] weights, double[] derivatives) {
        int n = pairs.count();
        System.arraycopy(weights, 0, work, 0, n);
        Tiles.multiply(along, work, n);
        Tiles.multiply(across, weights, n);
        derivatives[0] += Tiles.dot(work, along, n);
        derivatives[1] += Tiles.dot(weights, across, n);
        derivatives[2] += Tiles.dot(work, across, n) * (lengthAlong / lengthAcross - lengthAcross / lengthAlong);
    }

    /** C2 vectorises this by itself, as all arrays have the same index. */
    private static void rotate(
            double cos, double sin, double first, double second, double[] x, double[] y, double[] squares, int n) {
        for (int i = 0; i < n; i++) {
            double u = (cos * x[i] + sin * y[i]) * first, v = (cos * y[i] - sin * x[i]) * second;
            x[i] = u;
            y[i] = v;
            squares[i] = u * u + v * v;
        }
    }
}
