package org.covsketch.simd;

/** Each loop runs as its {@link Tier} says. */
final class TieredDistanceKernelLoops implements DistanceKernelLoops {
    private static final DistanceKernelLoops TWIN = new ScalarDistanceKernelLoops();
    private static final int HEIGHT = TWIN.panel();
    static final Tier<DistanceKernelLoops> SQUARED_DISTANCES = tier((loops, gear, round) -> loops.squaredDistances(
            gear.ones, HEIGHT, gear.ones, 2 + round % 2 * 2, 1 + round % 24, gear.ones, gear.out));
    private static final Tier<DistanceKernelLoops> WEIGHTED_SQUARES =
            tier((loops, gear, round) -> loops.weightedSquares(
                    gear.ones, round == 0 ? 0 : 2 * HEIGHT, gear.ones, WIDTH - round % 8, 1, 0, gear.ones));
    private static final Tier<DistanceKernelLoops> DIFFERENCES =
            tier((loops, gear, _) -> loops.differences(gear.ones, HEIGHT, gear.ones, 8, 1, 0, gear.out));
    private static final Tier<DistanceKernelLoops> ADD_MISMATCHES =
            tier((loops, gear, _) -> loops.addMismatches(gear.ones, HEIGHT, gear.ones, 8, 1, 0, 1, gear.out));
    private static final Tier<DistanceKernelLoops> CYCLES =
            tier((loops, gear, _) -> loops.cycles(gear.ones, HEIGHT, gear.ones, 8, 1, 0, 1, gear.out));

    @Override
    public int panel() {
        return TWIN.panel();
    }

    @Override
    public void squaredDistances(
            double[] x, int height, double[] y, int width, int inputs, double[] scales, double[] out) {
        try (var call = SQUARED_DISTANCES.call()) {
            call.loops.squaredDistances(x, height, y, width, inputs, scales, out);
        }
    }

    @Override
    public double weightedSquares(double[] x, int height, double[] y, int width, int inputs, int k, double[] weights) {
        try (var call = WEIGHTED_SQUARES.call()) {
            return call.loops.weightedSquares(x, height, y, width, inputs, k, weights);
        }
    }

    @Override
    public void differences(double[] x, int height, double[] y, int width, int inputs, int k, double[] out) {
        try (var call = DIFFERENCES.call()) {
            call.loops.differences(x, height, y, width, inputs, k, out);
        }
    }

    @Override
    public void addMismatches(
            double[] x, int height, double[] y, int width, int inputs, int k, double amount, double[] out) {
        try (var call = ADD_MISMATCHES.call()) {
            call.loops.addMismatches(x, height, y, width, inputs, k, amount, out);
        }
    }

    @Override
    public void cycles(double[] x, int height, double[] y, int width, int inputs, int k, double period, double[] out) {
        try (var call = CYCLES.call()) {
            call.loops.cycles(x, height, y, width, inputs, k, period, out);
        }
    }

    private static Tier<DistanceKernelLoops> tier(Drill<DistanceKernelLoops> drill) {
        return new Tier<>(DistanceKernelLoops.class, TWIN, drill);
    }
}
