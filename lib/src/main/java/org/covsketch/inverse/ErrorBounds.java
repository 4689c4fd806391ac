package org.covsketch.inverse;

/**
 * How far an inverse is from that of the true C = K + noise. Each report is computed when it is asked for.
 *
 * <p>The intervals are proven for a positive semidefinite K, and allow for rounding. Instances are thread-safe. Only
 * the library implements this interface.
 */
public interface ErrorBounds {
    /** Returns ‖K − UUᵀ‖_F: measured in O(n²·rank) where that is quick, and else estimated from sampled rows. */
    Estimate frobenius();

    /**
     * Bounds log det C, in O(n·rank²). The width is at most trace(K − UUᵀ)/noise. Where that is wide, the upper end comes
     * from each row's variance given its neighbours, and is then much the nearer to the truth. An operator takes n products.
     */
    Interval logDet();

    /**
     * Estimates log det C by preconditioned stochastic Lanczos quadrature, for when {@link #logDet} is wide. It takes
     * 16 probes, and up to 64 until the standard error is below n/1000. Each costs a few products with K. Unless an
     * approximation was asked for, this is {@link Inverse#logDet} with its smaller standard error.
     *
     * @throws org.covsketch.AccuracyException if the quadrature does not converge
     */
    Estimate logDetEstimate();

    /** Bounds bᵀC⁻¹b from one pass over K. Any x will do; the nearer it is to C⁻¹b, the tighter the bounds. */
    Interval quadraticForm(double[] b, double[] x);

    /** Bounds the log-density of b under N(0, C), from {@link #logDet} and {@link #quadraticForm}. */
    Interval logDensity(double[] b, double[] x);

    /** Returns ‖b − Cx‖/‖b‖: from one pass, or from sampled rows where a pass would dominate the work so far. */
    Estimate relativeResidual(double[] b, double[] x);
}
