package org.covsketch.inverse.internal;

import java.util.function.UnaryOperator;
import org.covsketch.inverse.Estimate;
import org.covsketch.inverse.Interval;
import org.covsketch.inverse.Plan;
import org.covsketch.lowrank.Factor;
import org.covsketch.matrix.Matrix;
import org.covsketch.operator.Problem;

/**
 * The second stage: a matrix P that is C = K + diag(noise) or stands in for it, factored. It has seen no target. Its
 * bounds hold in exact arithmetic, and {@link Certificates} widens them for rounding.
 */
public interface Factorization {
    Problem problem();

    Plan plan();

    /** Returns the inverse of P. */
    Solver solver();

    /** Returns what refinement is preconditioned with, which need not be quite linear. */
    default UnaryOperator<Matrix> preconditioner() {
        return solver()::solve;
    }

    /** Returns U with UUᵀ ≤ K. A dense factorisation has to find one, by pivoting to the numerical rank. */
    Factor factor();

    /** Returns ‖K − UUᵀ‖_F. */
    Estimate frobenius();

    /** Bounds log det C. */
    Interval logDetBounds();

    /** Estimates log det C. */
    Estimate logDetEstimate();

    /** Returns the best approximation that random probes can be drawn from. A factorisation that is exact needs none. */
    default WoodburySolver forProbes() {
        throw new IllegalStateException("an exact factorisation takes no probes");
    }

    /** Returns a square root of P, or for a residual that has none, of the approximation without it. */
    Root root();

    /** Bounds rᵀC⁻¹r from above. */
    double quadraticBound(Matrix r);
}
