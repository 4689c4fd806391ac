package org.covsketch.simd;

/**
 * The elementary functions that turn distances into covariances, on the first n entries of an array. n is a whole
 * number of {@linkplain DistanceKernelLoops#panel panels}, and the output may be the input.
 */
public interface ProfileKernelLoops {
    ProfileKernelLoops INSTANCE = Simd.bits() == 0 ? new ScalarProfileKernelLoops() : new TieredProfileKernelLoops();

    /**
     * Beyond this z, exp(−z) is flushed to 0. Every other result is above 10⁻¹⁵⁰, so not even the product of two is
     * subnormal, which many processors handle a hundred times slower.
     */
    double FLUSH = 345;

    /** Computes scale·exp(−z) at z = rate·x ≥ −700. The exponential is within 1.5 ulp, up to {@link #FLUSH}. */
    void decay(double scale, double rate, double[] x, double[] out, int n);

    /** Computes (c0 + c1·z + c2·z²)·exp(−z) at z = √(rate·x), which is 0 beyond {@link #FLUSH}, even at infinity. */
    void rootDecay(double c0, double c1, double c2, double rate, double[] x, double[] out, int n);

    /** Computes log(1 + q) at q = rate·x ≥ 0, within 2 ulp, and gives +∞ beyond q = 2¹⁰⁰⁰. */
    void log1p(double rate, double[] x, double[] out, int n);

    /** Computes sin(πu) at u = rate·x, |u| ≤ 2⁵¹, within 3 ulp. */
    void sinPi(double rate, double[] x, double[] out, int n);
}
