package org.covsketch.kernel.internal;

/** The squared distances r² in the current strip of some {@link PointPairs}. */
interface DistanceStrips {
    void squares(double[] out);

    /**
     * Adds −½ Σ weights·∂r²/∂θ for the logarithm of each length, and for the angle. It follows {@link #squares}, and may
     * change the weights.
     */
    void differentiate(double[] squares, double[] weights, double[] derivatives);
}
