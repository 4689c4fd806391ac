package org.covsketch.simd;

/** Takes one signal at a time, which suits a single signal and the few that a vector loop leaves over. */
final class ScalarMixLoops implements MixLoops {
    @Override
    public void oneTerm(
            int[] entries,
            double[] weights,
            double[] x,
            int xAt,
            int xStride,
            double[] y,
            int yAt,
            int yStride,
            int width) {
        for (int lane = 0; lane < width; lane++) {
            for (int e = 0; e < weights.length; e++) {
                y[yAt + lane + entries[2 * e] * yStride] = weights[e] * x[xAt + lane + entries[2 * e + 1] * xStride];
            }
        }
    }

    @Override
    public void fourTerms(
            int[] entries,
            double[] weights,
            double[] x,
            int xAt,
            int xStride,
            double[] y,
            int yAt,
            int yStride,
            int width) {
        for (int lane = 0; lane < width; lane++) {
            int from = xAt + lane;
            for (int e = 0; e < weights.length / 4; e++) {
                y[yAt + lane + entries[5 * e] * yStride] = weights[4 * e] * x[from + entries[5 * e + 1] * xStride]
                        + weights[4 * e + 1] * x[from + entries[5 * e + 2] * xStride]
                        + weights[4 * e + 2] * x[from + entries[5 * e + 3] * xStride]
                        + weights[4 * e + 3] * x[from + entries[5 * e + 4] * xStride];
            }
        }
    }
}
