package org.covsketch.simd;

/** Each loop runs as its {@link Tier} says. */
final class TieredDistanceKernelLoops implements DistanceKernelLoops {
    private static final DistanceKernelLoops TWIN = new ScalarDistanceKernelLoops();
    private static final Tier<DistanceKernelLoops> SQUARED_DISTANCES = tier(),
            WEIGHTED_SQUARES = tier(),
            DIFFERENCES = tier(),
            ADD_MISMATCHES = tier(),
            CYCLES = tier();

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

    private static Tier<DistanceKernelLoops> tier() {
        return new Tier<>(DistanceKernelLoops.class, TWIN);
    }
}
