package org.covsketch.inverse;

/** A partial sum x of the Neumann series for M⁻¹b, with a bound on its error. Immutable. */
public final class NeumannSolution {
    private final double[] values;
    private final int terms;
    private final double errorBound;

    NeumannSolution(double[] values, int terms, double errorBound) {
        this.values = values;
        this.terms = terms;
        this.errorBound = errorBound;
    }

    /** Returns a copy of x. */
    public double[] values() {
        return values.clone();
    }

    /** Returns the number of terms summed. */
    public int terms() {
        return terms;
    }

    /** Returns a bound on ‖x − M⁻¹b‖∞, the largest error of any entry. It allows for rounding. */
    public double errorBound() {
        return errorBound;
    }
}
