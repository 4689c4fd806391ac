package org.covsketch.simd;

/** Each loop runs as its {@link Tier} says. */
final class TieredArrayLoops implements ArrayLoops {
    private static final ArrayLoops TWIN = new ScalarArrayLoops();
    private static final Tier<ArrayLoops> DOT =
            tier((loops, gear, round) -> loops.dot(gear.ones, 0, gear.ones, 0, length(round)));
    private static final Tier<ArrayLoops> AXPY =
            tier((loops, gear, round) -> loops.axpy(1, gear.ones, 0, gear.out, 0, length(round)));
    private static final Tier<ArrayLoops> SCALE =
            tier((loops, gear, round) -> loops.scale(1, gear.ones, 0, gear.out, 0, length(round)));
    private static final Tier<ArrayLoops> MULTIPLY =
            tier((loops, gear, round) -> loops.multiply(1, gear.ones, 0, gear.out, 0, length(round)));
    private static final Tier<ArrayLoops> AXPY_DOT =
            tier((loops, gear, round) -> loops.axpyDot(1, gear.ones, 0, gear.out, 0, gear.ones, 0, length(round)));

    @Override
    public double dot(double[] x, int xAt, double[] y, int yAt, int length) {
        try (var call = DOT.call()) {
            return call.loops.dot(x, xAt, y, yAt, length);
        }
    }

    @Override
    public void axpy(double alpha, double[] x, int xAt, double[] y, int yAt, int length) {
        try (var call = AXPY.call()) {
            call.loops.axpy(alpha, x, xAt, y, yAt, length);
        }
    }

    @Override
    public void scale(double alpha, double[] x, int xAt, double[] y, int yAt, int length) {
        try (var call = SCALE.call()) {
            call.loops.scale(alpha, x, xAt, y, yAt, length);
        }
    }

    @Override
    public void multiply(double alpha, double[] x, int xAt, double[] y, int yAt, int length) {
        try (var call = MULTIPLY.call()) {
            call.loops.multiply(alpha, x, xAt, y, yAt, length);
        }
    }

    @Override
    public double axpyDot(double alpha, double[] x, int xAt, double[] y, int yAt, double[] z, int zAt, int length) {
        try (var call = AXPY_DOT.call()) {
            return call.loops.axpyDot(alpha, x, xAt, y, yAt, z, zAt, length);
        }
    }

    private static Tier<ArrayLoops> tier(Drill<ArrayLoops> drill) {
        return new Tier<>(ArrayLoops.class, TWIN, drill);
    }

    /** Returns short and long runs in turn, with every kind of tail. */
    private static int length(int round) {
        return round % 41 + (round % 2) * 80 * Twins.LANES;
    }
}
